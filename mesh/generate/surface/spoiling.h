/* Foresees whether a change would spoil a surface. In a move, the vertex that `first` leaves goes
 * to `point`. With `merging` that is the end of `first`, whose two triangles vanish. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Whether a triangle would tilt far, or become a sliver. */
bool surface_move_tilts(const Surface *s, int32_t first, Vec3 point, bool merging);

/* Whether an edge would become a fold, or a sharper one. */
bool surface_move_folds(const Surface *s, int32_t first, Vec3 point, bool merging);
bool surface_flip_folds(const Surface *s, int32_t side);
