#pragma once

#include "mesh/generate/surface/surface.h"

/* Sets each vertex's size to `largest`, or to less where the surface or a crease bends tightly,
 * and grades the sizes between. */
Error *surface_choose_sizes(Surface *surface, double largest);
