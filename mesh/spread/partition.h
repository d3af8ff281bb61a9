/* Cuts the cells of one rank into compact parts of nearly equal size. */
#pragma once

#include "mesh/mesh.h"

/* Vertices and cells listed part by part, and within a part along a space-filling curve. Parts
 * with neighbouring numbers make compact unions. A part may be empty. */
typedef struct {
    int32_t *vertices, *cells;
    int32_t *cell_start; /* part p has cells[cell_start[p] .. cell_start[p + 1]] */
} Partition;

/* METIS sees at most `clusters_per_part` clusters of cells for each part: more take longer and
 * give shorter borders. Not collective. */
Error *mesh_partition(Pool *pool, const Mesh *mesh, int parts, int clusters_per_part,
                      Partition *partition);
