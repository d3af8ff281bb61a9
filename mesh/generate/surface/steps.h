/* The steps of surface_close, in their order. */
#pragma once

#include "mesh/generate/surface/places.h"
#include "mesh/generate/surface/soup.h"
#include "mesh/generate/surface/surface.h"
#include "mesh/naming/naming.h"

/* Merges corners that are equal or differ by rounding, and drops triangles that repeat or have two
 * corners alike. Each triangle's part is its solid. */
Error *surface_weld(Pool *pool, const Soup *soup, Surface *surface);

/* Finds the twins, NO_SIDE along an open end, and turns each shell's triangles the same way. It
 * numbers the shells. */
Error *surface_connect(Surface *surface);

/* Adds triangles over the open ends, and describes those, the largest first, without a name. The
 * caps become the first parts, and the others move up. The triangles need connecting again. */
Error *surface_cap(Pool *pool, Surface *surface, OpenEnd **ends);

/* Flips away the slivers that lie folded over, or stand upright on, their neighbours. */
void surface_mend_slivers(Surface *surface);

/* Finds the outside, the obstacles in it, which way each faces, and the volume between them. Any
 * other shell is dropped with a warning if it is small and closed, and else refused. */
Error *surface_sort_shells(Surface *surface, const Log *log);

/* Names the caps and their `ends`, and makes parts of the solids. */
Error *surface_name_parts(Pool *pool, const Soup *soup, Surface *surface, OpenEnd *ends);

/* For a closed surface that is measured. Leaves the borders between parts as the only creases. */
void surface_find_texture(Surface *surface);

/* Collapses the edges of next to no length that marching cubes leave near the grid's points. */
Error *surface_drop_specks(Surface *surface);

/* Marks the creases and pins the corners. */
Error *surface_find_creases(Surface *surface);

/* Divides the part `wall` at its creases into the faces of `naming`. */
Error *surface_find_faces(Pool *pool, Surface *surface, int wall, Naming *naming);

/* Rounds off the steps of an image's voxels. Creases stay, and so, nearly, does the volume. */
Error *surface_smooth_steps(Surface *surface);
