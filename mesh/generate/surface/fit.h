/* Makes the triangles of a remeshed surface quadratic, so that they follow the original. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Moves the vertices of `surface` a little. `offsets` receives, for each side, how far the middle
 * of its edge lies from the middle of its chord. Corners stay, and flat faces stay flat. */
Error *surface_fit(Pool *pool, const Surface *original, Surface *surface, Vec3 **offsets);
