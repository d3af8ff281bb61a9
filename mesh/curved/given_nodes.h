/* Curves a mesh whose source gives the high-order nodes of its cells. */
#pragma once

#include "base/log.h"
#include "mesh/check/arrays.h"

/* `mesh` was built from `arrays`, with `vertex_of` each of their points, and lives in `pool`.
 * `interface` marks one side of each interior face whose shape must be kept as the boundary's is.
 */
Error *mesh_curve_through_nodes(Pool *pool, const MeshArrays *arrays, const int32_t *vertex_of,
                                const bool *interface, const Log *log, Mesh *mesh);
