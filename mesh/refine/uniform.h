/* Refinement. Collective; the result shares no memory with `mesh` and keeps its locality. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* The 2^dim children of a cell, as its local nodes (nodes.h), positively oriented. A tetrahedron
 * is cut along the diagonal from the middle of edge 01 to that of edge 23. Every mesh that comes
 * from mesh_distribute or a refinement has its cells turned so that this is the best one. */
const int *refine_child_nodes(int dim, int child);

/* Quadrisection: the children of cell c are 2^dim c, 2^dim c + 1, ... They follow the true shape,
 * with a warning if some would have folded, and bending them less costs accuracy. */
Error *mesh_refine(Pool *pool, const Mesh *mesh, const Log *log, Mesh *fine);

/* The barycentric split of a triangle mesh. With (v0, v1, v2) the vertices of cell c and m its
 * centre, cell 3c + k is (v[k], v[k + 1 mod 3], m). The split is straight, whatever `mesh` is. */
Error *mesh_split_barycentric(Pool *pool, const Mesh *mesh, Mesh *split);
