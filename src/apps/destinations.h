/* Where a run of stokes_solve writes. */
#pragma once

#include "apps/options/options.h"

/* Collective. Fills in the default result file, and finds what cannot be written or would replace
 * an input or another output. `result` receives the file to open afterwards, or NULL. */
Error *destinations_check(Pool *pool, const Comm *comm, Options *options, const char **result);

/* Whether the report goes to standard output, by "-" or by a name for it. */
bool destinations_report_takes_stdout(const Options *options);
