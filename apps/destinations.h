/* Where a run of stokes_solve writes. */
#pragma once

#include "apps/options/options.h"

/* Collective. Fills in the default result file, and finds what cannot be written or would replace
 * an input or another output. `result` receives the file to open afterwards, or NULL. */
Error *destinations_check(Pool *pool, const Comm *comm, Options *options, const char **result);

/* Whether one of the files is standard output, which must then hold nothing else. */
bool destinations_take_stdout(const Options *options);
