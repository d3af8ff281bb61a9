/* The outline of a sheet that is one of a periodic pair. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* The sheet's own sides along its outline, in no order. */
typedef struct {
    int32_t count, *sides;
} Outline;

/* Of the triangles with this value of `pairing`. */
Error *surface_find_outline(Pool *pool, const Surface *surface, int pairing, Outline *outline);

/* Brings it up to date after splits, which have added the sides from `first_new` on. */
Error *outline_renew(Pool *pool, const Surface *surface, int pairing, int32_t first_new,
                     Outline *outline);

/* The side nearest to `point`. `distance` receives how far that is. */
int32_t outline_nearest_side(const Surface *surface, Outline outline, Vec3 point, double *distance);

/* The side that starts nearest to `point`; with `pinned`, at a pinned vertex, or else NO_SIDE. */
int32_t outline_nearest_start(const Surface *surface, Outline outline, Vec3 point, bool pinned);

/* Outlines count as the same if they are no further apart than this. */
static inline double outline_tolerance(const Surface *surface) {
    const double in_radii = 0.02; /* a circle and a polygon of 16 sides in it */
    return in_radii * surface_radius(surface);
}
