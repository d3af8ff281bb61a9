/* Which rank owns a node that several have. */
#pragma once

#include "mesh/nodes.h"

/* Collective. `nodes` lives in `pool`, and has `count` nodes but no halo yet. Gives it one, and
 * moves the ghosts behind the owned nodes, which keep their order. */
Error *nodes_settle_ownership(Pool *pool, const Mesh *mesh, int32_t count, Nodes *nodes);
