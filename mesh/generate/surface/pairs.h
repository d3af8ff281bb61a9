/* Finds the sheets of a surface that a periodic condition could join. */
#pragma once

#include "base/log.h"
#include "mesh/generate/surface/surface.h"

/* Pairs the flat sheets on opposite outer sides of the body that are translates of each other. It
 * needs no names, so they may come from --group later. Warns if there are fewer than `wanted`. */
Error *surface_find_pairs(Pool *pool, Surface *surface, int wanted, const Log *log);
