/* Putting the vertices and cells of a mesh, and the corners of a cell, in another order. */
#pragma once

#include "base/buckets.h"
#include "mesh/mesh.h"

/* The order of a tetrahedron's corners in which mesh_refine cuts it along its best diagonal, which
 * is the shortest unless the cell is thin and `curved`. A triangle's stays as it is. */
const int *mesh_best_turn(const Mesh *mesh, int32_t cell, bool curved);

/* Puts the corners in that order, with the cell's labels and its shape. */
void mesh_turn_cell(Mesh *mesh, int32_t cell);

/* Groups the cells by the lowest `place` of their vertices; NULL stands for the vertex's index. */
Error *mesh_cells_by_first_vertex(Pool *pool, const Mesh *mesh, const int32_t *place,
                                  Buckets *cells);

/* Fills the arrays of `mesh` with the listed vertices and cells of `from`; the shape goes in
 * `pool`. `new_index` is the inverse of `vertices`. Vertices of a mesh on one rank take their old
 * index as their id, and are left for the caller to mark as shared or not. */
Error *mesh_select(Pool *pool, const Mesh *from, const int32_t *vertices, const int32_t *new_index,
                   const int32_t *cells, Mesh *mesh);
