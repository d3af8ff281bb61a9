/* A z-buffer of the values in a scene. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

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
