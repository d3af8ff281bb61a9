/* All of stokes_solve but its start and end, so that tests can run it within their process. */
#pragma once

#include "base/comm.h"

/* Collective. Does what the arguments ask; only rank 0 prints. */
Error *command_run(const Comm *comm, int argc, const char *const *argv);
