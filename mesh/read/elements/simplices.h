/* The elements of one dimension as simplices, each of which remembers where it came from. */
#pragma once

#include "mesh/read/elements/elements.h"
#include "mesh/read/elements/lattice.h"

typedef struct {
    int32_t run, element;
    uint8_t corner[4]; /* of the element, for each of the simplex; or SPLIT_CENTRE */
} Parentage;

typedef struct {
    const Elements *elements;
    int dim;
    int32_t count;
    int32_t *corners; /* dim + 1 points for each */
    Parentage *parents;

    int order;                /* the highest among the runs; 1 if the shape is not wanted */
    const Lattice **lattices; /* for each run */
} Simplices;

/* In the pool of `elements`, to which it may add points. */
Error *simplices_create(Elements *elements, int dim, bool curved, Simplices *simplices);

/* The point of a simplex whose barycentric coordinates are `index` over simplices->order. */
Vec3 simplices_node(const Simplices *simplices, int32_t simplex, const int index[4]);

static inline const ElementRun *simplices_run(const Simplices *simplices, int32_t simplex) {
    return &simplices->elements->lists[simplices->dim].runs[simplices->parents[simplex].run];
}

static inline int32_t *simplices_corners(const Simplices *simplices, int32_t simplex) {
    return &simplices->corners[(size_t)simplex * (simplices->dim + 1)];
}
