/* The polynomial that bends one simplex: how far each of its points lies from where the straight
 * simplex has it.
 *
 * It is a sum of bulges, one for each edge and face and one for the inside. A bulge is zero
 * wherever its part is out of sight, that is on every face that does not hold the part, and it is
 * carried into the cell with no rise in degree (Szabo and Babuska, Finite Element Analysis, 1991).
 * So cells that share their bulges fit together, and a bulge can be changed without regard to the
 * others. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "mesh/vec3.h"

enum { SHAPE_ORDER_MAX = 10 };

/* A part of a simplex has a bit for each of its corners, and a set of parts a bit for each part. */
enum { PARTS = 16 };
typedef uint16_t PartSet;

static inline int part_corners(unsigned part) {
    return (int)((part & 1) + (part >> 1 & 1) + (part >> 2 & 1) + (part >> 3));
}

/* A bulge is given by its values at the evenly spaced nodes within its part. */
enum { BULGE_NODES_MAX = 84, MAP_NODES_MAX = 282 }; /* at SHAPE_ORDER_MAX */
int bulge_node_count(int order, int corners);

/* Steps through those nodes, whose barycentric coordinates are index / order. `index` starts as
 * zeros. False after the last. */
bool bulge_next_node(int order, int corners, int index[4]);

/* Where the bulge of each part starts among the values of a map. */
typedef struct {
    int order;
    int start[PARTS + 1];
} MapLayout;

MapLayout map_layout(int dim, int order);

static inline int map_size(const MapLayout *layout) {
    return layout->start[PARTS];
}

/* Only the values of the parts in `bent` are read. Two maps give the same bits on a face or an edge
 * that they share if both list its corners in the same order. */
Vec3 map_displacement(const MapLayout *layout, PartSet bent, const Vec3 *values,
                      const double barycentric[4]);
