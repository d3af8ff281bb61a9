/* From plain arrays to a checked mesh. Every source of meshes ends here. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* The most cells whose faces a 32-bit index can number. */
enum { MESH_CELLS_MAX = INT32_MAX / 4 };

/* Indices start at 0 and must be in range. */
typedef struct {
    int dim;
    int32_t point_count, cell_count, facet_count;
    const double *points; /* x, y, z for each point, in 2D too; those in no cell are dropped */
    const int32_t *cells; /* dim + 1 points for each cell, in either orientation */

    /* Facets that are in a group, once for each group. They may repeat, or be interior. */
    const int32_t *facets;      /* dim points for each */
    const int32_t *facet_group; /* an index into `groups` */
    int group_count;
    const Group *groups; /* only the names and tags are read */
    bool cut_out;        /* cells were left out, so facets that bound none deserve no warning */

    /* If set, consumes an error that `cell` caused and adds where the cell came from. */
    Error *(*locate)(const void *source, int32_t cell, Error *error);
    const void *source;
} MeshArrays;

/* Keeps the order of cells, used points and groups, and adds "untagged" last if it is needed.
 * Refuses flat or overlapping cells, a facet of three cells, pieces that touch only at a vertex or
 * an edge, and triangles that are not in a coordinate plane. `mesh` is whole, on comm_self(), and
 * shares no memory with `arrays`. */
Error *mesh_build(Pool *pool, const MeshArrays *arrays, const Log *log, Mesh *mesh);
