/* The true shape of a mesh, which its refinements follow: a polynomial map for each curved cell of
 * the coarsest mesh, and for each of today's cells its place in one of those. */
#pragma once

#include "mesh/curved/map.h"
#include "mesh/mesh.h"

/* The corners of a map are in the order of their vertices in the coarsest whole mesh, so that
 * neighbours compute the same bits on what they share. */
typedef struct {
    PartSet bent;  /* the parts that have a bulge */
    PartSet shown; /* fine edges within these parts bend; in the others only vertices follow */
    PartSet flat;  /* faces on a flat wall, whose edges stay straight unless they are shown */
} MapParts;

typedef struct {
    int32_t map;
    double corner[4][4]; /* the barycentric coordinates in the map of each of the cell's corners */
} MapPlace;

typedef struct TrueShape {
    MapLayout layout;
    double loss; /* how far the maps miss the curved walls on average, in radii of curvature,
                    because cells of the coarsest mesh would have folded. Mostly 0. */
    int32_t map_count, place_count, bend_count; /* the last is the length of Mesh.bends */
    MapParts *parts;                            /* for each map */
    Vec3 *values;                               /* map_size for each map */
    int32_t *cell_place; /* for each cell, an index into `places` or CELL_STRAIGHT */
    MapPlace *places;    /* every cell with a Bend has one */
} TrueShape;

static inline Vec3 *shape_values(const TrueShape *shape, int32_t map) {
    return &shape->values[(size_t)map * map_size(&shape->layout)];
}

static inline Vec3 shape_displacement(const TrueShape *shape, int32_t map, const double at[4]) {
    return map_displacement(&shape->layout, shape->parts[map].bent, shape_values(shape, map), at);
}

/* From the barycentric coordinates of a point in a cell to those in its map. */
void shape_locate(const MapPlace *place, const double weight[4], double at[4]);

/* How far the point with these weights lies from the straight cell on the same corners. */
Vec3 shape_shift(const TrueShape *shape, const MapPlace *place, const double weight[4]);

/* Gives `mesh` a shape with the layout and counts of `sizes`, and with bends, all yet to be filled.
 */
Error *shape_allocate(Pool *pool, const TrueShape *sizes, Mesh *mesh);

/* Cell c of `mesh` gets the shape and bend of cells[c] in `from`, if that has any. */
Error *shape_select(Pool *pool, const Mesh *from, const int32_t *cells, Mesh *mesh);

/* For a tetrahedron with a place, whose corner k is now the one that was turn[k]. */
void shape_turn_cell(Mesh *mesh, int32_t cell, const int turn[4]);
