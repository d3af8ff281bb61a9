/* A mesh as a source hands it over: plain arrays that nothing has checked yet. */
#pragma once

#include "mesh/curved/map.h"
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

    /* For each cell, an index into `regions` or REGION_NONE. May be NULL. */
    const int32_t *cell_region;
    int region_count;
    const Region *regions; /* only the names and tags are read */

    /* The groups whose interior facets become thin walls; and pairs of groups whose facets match by
     * a translation, and are to be curved alike. Names that do not exist are passed over. */
    GroupNames thin_walls, periodic;

    /* The true shape, as the evenly spaced nodes of cells of this order, at most SHAPE_ORDER_MAX.
     * Below 2, the cells are straight. `node` gives the x, y, z of the node at the barycentric
     * coordinates index / order, by the corners in `cells`; in 2D, index[3] is 0. It is asked for
     * nodes within edges and faces only, and returns false for one that an incomplete cell lacks.
     */
    int order;
    bool (*node)(const void *source, int32_t cell, const int index[4], double point[3]);

    /* If set, consumes an error that `cell` caused and adds where the cell came from. */
    Error *(*locate)(const void *source, int32_t cell, Error *error);
    const void *source;
} MeshArrays;
