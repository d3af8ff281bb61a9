/* Where a boundary group lies. */
#pragma once

#include "mesh/mesh.h"

/* The box around some facets, in the user's x, y, z; low > high if there are none. */
typedef struct {
    double low[3], high[3];
} Extent;

/* Collective. `extents` has a place for each group. */
void groups_measure(const Mesh *mesh, Extent *extents);

/* "x = 35, y from -1 to 1" */
typedef struct {
    char text[160];
} ExtentText;
ExtentText extent_describe(const Mesh *mesh, const Extent *extent);

/* The box around both. */
Extent extent_union(Extent a, Extent b);
