/* Local changes to a closed surface. They keep it closed and keep its creases, and look at no
 * coordinates. Removed vertices and triangles stay in the arrays until surface_compact. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Puts a new last vertex into an edge. `side` becomes the half that ends there. */
Error *surface_split(Pool *pool, Surface *s, int32_t side, SurfaceVertex middle);

/* Replaces an edge with the other diagonal of its two triangles. */
bool surface_can_flip(const Surface *s, int32_t side);
void surface_flip(Surface *s, int32_t side);

/* Merges the vertex that `side` leaves into the one that it reaches. */
bool surface_can_collapse(const Surface *s, int32_t side);
void surface_collapse(Surface *s, int32_t side);

Error *surface_compact(Surface *s);
