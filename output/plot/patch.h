/* Drawing one flat triangle that lies in a cell. */
#pragma once

#include "base/threads.h"
#include "output/plot/pixels.h"
#include "output/plot/scene.h"
#include "output/plot/tile.h"

typedef struct {
    const Scene *scene;
    Raster *raster;
    Range rows; /* the only ones that may be touched */
} Brush;

typedef enum {
    LAYER_BACKDROP, /* shows no values */
    LAYER_SOLID,
    LAYER_FRONT, /* hides the others whatever their depth */
} Layer;

typedef struct {
    int32_t cell;
    int face; /* of the cell, if it lies on the boundary */
    Layer layer;
    Tile tile;
    Vec3 position[3]; /* of each corner */
    double light[3];
} Patch;

void patch_draw(const Brush *brush, const Patch *patch);
