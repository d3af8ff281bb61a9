/* Moves the vertices of a surface that is being remeshed, keeping them on the original. */
#pragma once

#include "mesh/generate/surface/remeshing.h"

/* Whether the move spoils no triangle; see spoiling.h for the arguments. */
bool remeshing_can_move(const Remeshing *job, int32_t first, Vec3 point, bool merging);

/* Moves the vertex that `side` leaves to the point of the original nearest `wish`, unless that
 * spoils a triangle. If `side` is a crease, that is a point of both the sheets that meet there. */
void remeshing_move(const Remeshing *job, int32_t side, Vec3 wish);

/* Moves each vertex that is not pinned to where its triangles are more even. */
void remeshing_relax(const Remeshing *job);

/* Puts the wall's vertices on the surface's formula, if it has one. */
void remeshing_snap(Surface *surface);
