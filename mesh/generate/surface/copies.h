/* Makes the copy in each periodic pair the image of its master, triangle for triangle. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Replaces the triangles of the copies, whose outlines have their masters' vertices. `pool` is that
 * of the surface. */
Error *surface_copy_masters(Pool *pool, Surface *surface);

/* After that, puts the copies' vertices back on their masters' if either have moved. `offsets`, if
 * not NULL, has a vector for each side, which the copies take over too. */
void surface_align_copies(Surface *surface, Vec3 *offsets);
