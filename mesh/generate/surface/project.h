/* Finds the nearest point of a surface, from a triangle close by. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* The nearest point of the surface that a downhill walk from the triangle `home` finds, and its
 * triangle. The walk crosses no crease, and cannot jump to a sheet that merely lies close. */
Vec3 surface_project(const Surface *surface, Vec3 point, int32_t *home);

/* A point near `point` on the crease between the sheets of the two `homes`. It lies exactly on the
 * first sheet, so a flat one should come first. */
Vec3 surface_project_to_crease(const Surface *surface, Vec3 point, int32_t homes[2]);

/* The way from `point` to that crease, or else to the first sheet. There only the part across the
 * sheet counts, as the rest comes of running into an outline. */
Vec3 surface_gap(const Surface *surface, Vec3 point, bool to_crease, int32_t homes[2]);
