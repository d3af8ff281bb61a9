#pragma once

#include "mesh/surface/surface.h"

/* The nearest point of the surface that a downhill walk from the triangle `home` finds, and its
 * triangle. The walk crosses no crease, and cannot jump to a sheet that merely lies close. */
Vector surface_project(const Surface *surface, Vector point, int32_t *home);
