/* A scene in colour, ready to be put on a canvas. */
#pragma once

#include "output/draw/canvas.h"
#include "output/plot/streamlines.h"

/* Each pixel of an image is the mean of this many of a raster, along each side. */
enum { IMAGE_SAMPLES = 2 };

typedef struct {
    int width, height;
    uint32_t *colours; /* 0xRRGGBB, row by row from the top */
    ColourScale scale;
    Streamlines streamlines; /* where the scene shows speed */
} Image;

/* Collective, with the same outcome on every rank. The caller sets the size; rank 0 gets the rest.
 */
Error *image_create(Pool *pool, const Flow *flow, const Scene *scene, Image *image);

/* With its top left corner at x, y. */
void image_draw(cairo_t *cairo, const Image *image, double x, double y);
