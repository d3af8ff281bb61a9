/* Room for a mesh that is made from another, and its tables of groups and regions. */
#pragma once

#include "mesh/mesh.h"

/* An input error if one rank could not index that many cells and their nodes. */
Error *mesh_check_size(int dim, int64_t cells);

/* Makes room for the arrays of a straight mesh whose comm, dim and counts are set. */
Error *mesh_allocate(Pool *pool, Mesh *mesh);

/* A straight mesh with the ranks, boundary, frame, regions and pieces of `like`. Its arrays are yet
 * to be filled, and cell_region is among them if `like` has regions. */
Error *mesh_allocate_like(Pool *pool, const Mesh *like, int32_t vertices, int32_t cells,
                          Mesh *mesh);

/* Gives `mesh` a copy of the table of regions, with their names. */
Error *mesh_copy_regions(Pool *pool, const Region *regions, int count, Mesh *mesh);

/* These count afresh, for a whole mesh. */
void mesh_count_group_facets(Mesh *mesh);
void mesh_count_region_cells(Mesh *mesh);
