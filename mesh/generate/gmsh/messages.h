/* What became of a child process, from the lines that it printed (sdk.h) and how it ended. */
#pragma once

#include "base/log.h"

/* `status` is as from waitpid. On success, `number` is the job's. */
Error *gmsh_interpret(const char *messages, int status, const Log *log, double *number);
