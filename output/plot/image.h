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

/* Collective, with the same outcome on every rank. Only rank 0 gets the image, which fills `area`.
 */
Error *image_create(Pool *pool, const Scene *scene, Rectangle area, Image *image);

/* The same in steps, for a caller that reads the raster too: one to render into, and its image. */
static inline Raster image_raster(Rectangle area) {
    return (Raster){.width = (int)area.width * IMAGE_SAMPLES,
                    .height = (int)area.height * IMAGE_SAMPLES};
}
Error *image_develop(Pool *pool, const Raster *raster, const Scene *scene, Image *image);

/* With its top left corner at x, y. */
void image_draw(cairo_t *cairo, const Image *image, double x, double y);
