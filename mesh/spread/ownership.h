/* Which rank owns a node that several have. */
#pragma once

#include "mesh/mesh.h"
#include "sparse/halo.h"

/* Collective. `ends` has two vertices for each of `count` nodes. Makes their halo, and fills
 * `new_index` with each node's place in it: the owned nodes keep their order, and ghosts go last.
 */
Error *ownership_settle(Pool *pool, const Mesh *mesh, const int32_t *ends, int32_t count,
                        int32_t *new_index, Halo *halo);
