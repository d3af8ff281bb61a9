/* Gives a filled mesh the curves of its surface. */
#pragma once

#include "base/log.h"
#include "mesh/generate/surface/match.h"

/* By the `offsets` of surface_fit, or without them by the surface's formula. The groups of `pairs`
 * are bent alike. The mesh lives in `pool`, and may get more cells, so `match` is then stale. */
Error *surface_curve_mesh(Pool *pool, const SurfaceMatch *match, const Vec3 *offsets,
                          GroupNames pairs, const Log *log, Mesh *mesh);
