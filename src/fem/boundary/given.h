/* The velocities that the boundary conditions give, at each node of a surface and in the user's
 * units. Collective. */
#pragma once

#include "base/log.h"
#include "fem/boundary/surface.h"

/* Zero where the node is free. */
Error *given_create(Pool *pool, const Surface *surface, const Log *log, Vector **given);
