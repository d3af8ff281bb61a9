/* Pressures that the free velocities cannot tell apart. */
#pragma once

#include "base/log.h"
#include "fem/assembly/space.h"
#include "sparse/matrix.h"

/* Collective. Warns of a corner that has one free edge, and more vertices that see only that edge
 * than it has directions across it. Their rows of B are dependent. */
Error *warn_of_dependent_pressures(const Spaces *spaces, const Matrix *b, const Log *log);
