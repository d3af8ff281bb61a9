/* The steps of surface_from_soup, in their order. */
#pragma once

#include "mesh/check/place.h"
#include "mesh/generate/surface/surface.h"

/* Merges corners that are equal or differ by rounding, and drops triangles that repeat or have two
 * corners alike. Each triangle's part is its solid. */
Error *surface_weld(Pool *pool, const Soup *soup, Surface *surface);

/* Finds the twins, NO_SIDE along an open end, and turns each shell's triangles the same way. A
 * triangle's `home` becomes the number of its shell. */
Error *surface_connect(Surface *surface);

/* Adds triangles over the open ends, and names all parts. They need connecting again. */
Error *surface_cap(Pool *pool, const Log *log, Surface *surface, int *caps);

/* Marks the creases and pins the corners of a closed surface. */
Error *surface_find_creases(Surface *surface);

static inline PlaceText surface_place(Vec3 point) {
    return place_text((double[]){point.x, point.y, point.z});
}
