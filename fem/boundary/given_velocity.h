/* The velocities that the boundary conditions give, at each node of a skin and in the user's
 * units. Collective. */
#pragma once

#include "base/log.h"
#include "fem/boundary/skin.h"

/* Zero where the node is free. */
Error *given_create(Pool *pool, const Skin *skin, const Log *log, Vector **given);
