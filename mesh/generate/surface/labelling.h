/* Gives a filled mesh the groups of its surface. The mesh lives in `pool`. */
#pragma once

#include "mesh/generate/surface/match.h"
#include "mesh/naming/naming.h"

/* Replaces the groups by the parts in their order, then a "wall" over the solids of an open surface
 * if it needs one, and the faces of `naming`. Last come two for each direction in which the surface
 * is periodic, as the user's names for those may not exist yet; `pairs` receives their names. */
Error *surface_label_mesh(Pool *pool, const SurfaceMatch *match, const Naming *naming, Mesh *mesh,
                          GroupNames *pairs);

/* Removes those last groups again. */
Error *surface_unlabel_pairs(Pool *pool, GroupNames pairs, Mesh *mesh);
