/* Boundary groups that the user makes, as NAME=CONDITION, and where a group lies. */
#pragma once

#include "problems/case.h"

/* Finds the mistakes that show without a mesh. */
Error *group_check(const char *text);

/* Adds the groups to a whole mesh that lives in `pool`, in an order that does not depend on
 * theirs. Statements about one name add up, unless a later source replaces them. */
Error *groups_add(Pool *pool, const Statements *groups, Mesh *mesh);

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
