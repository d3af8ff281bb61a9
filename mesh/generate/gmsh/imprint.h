/* Cuts the curves of an OpenCASCADE model at given points. Runs in the host. */
#pragma once

#include "mesh/generate/gmsh/entities.h"

/* Entities may get new tags, and their physical groups follow them. False if there is no point, or
 * if any part of the model is of Gmsh's own kernel, which cannot do this. */
bool imprint_points(Gmsh *gmsh, const Vec3 *points, size_t count);
