/* A z-buffer of flow values. Each rank draws its own cells, and rank 0 gets the whole. */
#pragma once

#include "output/plot/view.h"

typedef enum { QUANTITY_SPEED, QUANTITY_PRESSURE, QUANTITY_SHEAR } Quantity;

typedef enum {
    SURFACE_CELLS,    /* of a 2D mesh */
    SURFACE_WALL,     /* the boundary, from outside */
    SURFACE_FAR_WALL, /* the same without its near side, so that obstacles show */
    SURFACE_CUT,      /* a plane, with the boundary behind it as a backdrop */
} Surface;

/* What one panel shows. */
typedef struct {
    View view;
    Surface surface;
    Quantity quantity;
    double cut_depth;
} Scene;

typedef struct {
    double value;     /* NAN on the backdrop */
    float depth;      /* in pixels towards the viewer; -INFINITY where there is nothing */
    float light;      /* from 0 to 1 */
    float heading[2]; /* of the flow, along the row and down the column: of length 1, or zero */
} Pixel;

typedef struct {
    int width, height;
    Pixel *pixels; /* row by row from the top */
} Raster;

static inline Pixel *raster_pixel(const Raster *raster, int column, int row) {
    return &raster->pixels[(size_t)row * raster->width + column];
}

static inline bool pixel_is_empty(const Pixel *pixel) {
    return pixel->depth == -INFINITY;
}

/* Collective, with the same outcome on every rank. The caller sets the raster's size. */
Error *raster_render(Pool *pool, const Flow *flow, const Scene *scene, Raster *raster);
