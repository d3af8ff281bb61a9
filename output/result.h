/* The result file, in the format that its ending names: .vtu, .pvtu or .xdmf, in any letter case.
 * The collective functions return the same outcome on every rank. */
#pragma once

#include "fem/flow.h"

/* The file that the user should open: `path`, except that on several ranks NAME.vtu becomes
 * NAME.pvtu, which lists the pieces. An unknown ending is an input error. */
Error *result_name(Pool *pool, const Comm *comm, const char *path, const char **name);

/* Collective. Finds before the solve whether every file of the result can be written. */
Error *result_check(const Comm *comm, const char *path);

/* Collective. Refuses a result of which one file is `other`, as NAME.h5 is for NAME.xdmf. */
Error *result_check_apart(const Comm *comm, const char *path, const char *other);

/* Collective. Replaces all files of an old result, or none. */
Error *result_write(const char *path, const Flow *flow);
