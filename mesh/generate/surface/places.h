/* Places on a surface, as the user gets to read them. */
#pragma once

#include "mesh/check/place.h"
#include "mesh/vec3.h"

/* Without the rounding errors about zero that a file's digits leave in something of this size. */
static inline Vec3 without_noise(Vec3 a, double size) {
    double noise = 1e-6 * size;
    return (Vec3){fabs(a.x) < noise ? 0 : a.x, fabs(a.y) < noise ? 0 : a.y,
                  fabs(a.z) < noise ? 0 : a.z};
}

static inline PlaceText surface_place(Vec3 point) {
    return place_text((double[]){point.x, point.y, point.z});
}
