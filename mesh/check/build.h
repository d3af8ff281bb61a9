/* From plain arrays to a checked mesh. Every source of meshes ends here. */
#pragma once

#include "base/log.h"
#include "mesh/check/arrays.h"

/* Keeps the order of cells, used points, groups and regions, and adds "untagged" last if it is
 * needed. Thin walls and curved cells may add vertices and cells after the others. Refuses flat or
 * overlapping cells, a facet of three cells, pieces that touch only at a vertex or an edge, and
 * triangles that are not in a coordinate plane. `mesh` is whole, on comm_self(), and shares no
 * memory with `arrays`. */
Error *mesh_build(Pool *pool, const MeshArrays *arrays, const Log *log, Mesh *mesh);
