/* Flips the edges of a surface that is being remeshed, for triangles of a better shape. */
#pragma once

#include "mesh/generate/surface/remeshing.h"

/* Of the sharpest edge that a flip may make, as a rule and where it must not change the shape. */
static const double RIDGE_COSINE = 0.5, FLAT_COSINE = 1 - 2e-5;

/* `ridge` is one of those. */
void remeshing_flip(const Remeshing *job, double ridge);
