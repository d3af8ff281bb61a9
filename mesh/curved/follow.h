/* Puts the cells of a refinement onto the true shape, as far as they can go without folding. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"
#include "mesh/vec3.h"
#include "sparse/halo.h"

/* Collective. `fine` lives in `pool`, and has valid straight cells with their places in its shape.
 * Moves each vertex by its `shift` and makes the bends. `vertices` is as in Lineage. */
Error *follow_shape(Pool *pool, const Vec3 *shift, const Halo *vertices, const Log *log,
                    Mesh *fine);
