/* Drawing one triangle that lies in a cell. */
#pragma once

#include "base/threads.h"
#include "output/plot/raster.h"

typedef struct {
    const Flow *flow;
    const Scene *scene;
    Raster *raster;
    Range rows; /* the only ones that may be touched */
} Brush;

typedef struct {
    double barycentric[4];
    double light;
} PatchCorner;

typedef enum {
    LAYER_BACKDROP, /* shows no values */
    LAYER_SOLID,
    LAYER_FRONT, /* hides the others whatever their depth */
} Layer;

void patch_draw(const Brush *brush, int32_t cell, const PatchCorner corners[3], Layer layer);
