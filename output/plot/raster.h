/* From a scene to its pixels. Each rank draws its own cells, and rank 0 gets the whole. */
#pragma once

#include "output/plot/pixels.h"
#include "output/plot/scene.h"

/* Collective, with the same outcome on every rank. The caller sets the raster's size. */
Error *raster_render(Pool *pool, const Scene *scene, Raster *raster);
