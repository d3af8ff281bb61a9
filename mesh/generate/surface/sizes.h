/* How long the edges of a remeshed surface should be. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Sets each vertex's size to `largest`, or to less where the surface or a crease bends tightly, and
 * grades the sizes between. `limits`, unless NULL, bounds the size for each triangle's `home`. */
Error *surface_choose_sizes(Surface *surface, double largest, bool curved, const double *limits);

/* Lowers the `limits` of the triangles around those that have a low one. */
void surface_grade_limits(const Surface *surface, double *limits);
