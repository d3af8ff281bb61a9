/* For the code that makes one mesh from another. */
#pragma once

#include "base/buckets.h"
#include "mesh/mesh.h"

/* Fewer items than this are not worth waking the threads for. */
enum { MESH_THREADED_ITEMS = 4096 };

/* Meshers list their cells in no useful order, so loops over them prefetch this far ahead. */
enum { MESH_LOOK_AHEAD = 24 };

/* An input error if one rank could not index that many cells and their nodes. */
Error *mesh_check_size(int dim, int64_t cells);

/* Makes room for the arrays of a mesh whose comm, dim and counts are set. */
Error *mesh_allocate(Pool *pool, Mesh *mesh);

/* A mesh with the ranks, boundary, frame and pieces of `like`, and arrays yet to be filled. */
Error *mesh_derive(Pool *pool, const Mesh *like, int32_t vertices, int32_t cells, Mesh *mesh);

/* Turns a tetrahedron, with its labels, so that refine.h cuts it along its shortest diagonal.
 * Leaves a triangle as it is. */
void mesh_turn_cell(Mesh *mesh, int32_t cell);

/* Groups the cells by the lowest `place` of their vertices; NULL stands for the vertex's index. */
Error *mesh_cells_by_first_vertex(Pool *pool, const Mesh *mesh, const int32_t *place,
                                  Buckets *cells);

/* Fills the arrays of `mesh` with the listed vertices and cells of `from`.
 * `new_index` is the inverse of `vertices`. Vertices of a mesh on one rank take their old index as
 * their id, and are left for the caller to mark as shared or not. */
void mesh_select(const Mesh *from, const int32_t *vertices, const int32_t *new_index,
                 const int32_t *cells, Mesh *mesh);
