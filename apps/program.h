/* The start and end that our programs share. */
#pragma once

#include "base/comm.h"

typedef Error *ProgramBody(const Comm *comm, int argc, const char *const *argv);

/* Starts the ranks, sees to it that a signal leaves no half-written file, runs `body`, and prints
 * its error once. Returns the exit code. */
int program_main(ProgramBody *body, int argc, char **argv);
