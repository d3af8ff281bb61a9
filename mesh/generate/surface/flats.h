/* Tells the flat faces of a surface from the facets that stand for a curved one. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* `outline` receives, for each side, whether it bounds a flat face. On entry the creases are all
 * the sharp edges, noise included. */
Error *surface_find_flat_outlines(Pool *pool, const Surface *surface, bool **outline);
