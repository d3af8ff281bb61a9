/* Loose triangles of simple bodies, as a CAD program would export them. */
#pragma once

#include "base/pool.h"
#include "mesh/generate/surface/soup.h"

void soup_add(Pool *pool, Soup *soup, Vec3 a, Vec3 b, Vec3 c);

/* An open tube of radius 1 about the z axis, from the origin to `bands` times `step`. Its triangles
 * are listed from there. */
Soup soup_tube(Pool *pool, int sides, int bands, double step);

/* The box from the origin to `size`, with a hole along z about `centre`. `sides`, of the hole, is a
 * multiple of 4. */
Soup soup_holed_box(Pool *pool, Vec3 size, Vec3 centre, double radius, int sides);

/* Turns it at random, scales it by `unit`, and rounds it to single precision. */
void soup_tumble(Soup *soup, double unit, uint64_t *seed);
