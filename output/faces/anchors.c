#include "output/faces/anchors.h"

/* One sweep of the distance transform by Rosenfeld and Pfaltz (1966), forward if `step` is 1 and
 * backward if it is -1. It counts steps along rows and columns. */
static void sweep(const Raster *raster, int step, int *distance) {
    const int width = raster->width, pixels = width * raster->height;
    for (int at = step > 0 ? 0 : pixels - 1; at >= 0 && at < pixels; at += step) {
        const int before[2] = {at - step, at - step * width};
        for (int k = 0; k < 2; k++) {
            bool inside =
                before[k] >= 0 && before[k] < pixels && (k == 1 || before[k] / width == at / width);
            bool same = inside && raster->pixels[before[k]].value == raster->pixels[at].value;
            int through = same ? distance[before[k]] + 1 : 1;
            distance[at] = through < distance[at] ? through : distance[at];
        }
    }
}

/* The pixels of one part. */
typedef struct {
    double count, column, row; /* the last two are sums */
    int deepest;               /* the greatest distance from another part */
    double best;               /* the anchor's distance from their middle */
} Spread;

static void measure_parts(const Raster *raster, const int *distance, Spread *spreads) {
    for (int row = 0, at = 0; row < raster->height; row++)
        for (int column = 0; column < raster->width; column++, at++) {
            if (!(raster->pixels[at].value >= 0))
                continue;
            Spread *spread = &spreads[(int)raster->pixels[at].value];
            *spread =
                (Spread){spread->count + 1, spread->column + column, spread->row + row,
                         distance[at] > spread->deepest ? distance[at] : spread->deepest, INFINITY};
        }
}

static void choose_pixels(const Raster *raster, const int *distance, Rectangle area,
                          Anchor *anchors) {
    const double scale = area.width / raster->width, deep_enough = 0.7;
    Spread spreads[PARTS_MAX] = {0};
    measure_parts(raster, distance, spreads);
    for (int row = 0, at = 0; row < raster->height; row++)
        for (int column = 0; column < raster->width; column++, at++) {
            if (!(raster->pixels[at].value >= 0))
                continue;
            int part = (int)raster->pixels[at].value;
            Spread *spread = &spreads[part];
            double off = fabs(column - spread->column / spread->count) +
                         fabs(row - spread->row / spread->count);
            if (distance[at] < deep_enough * spread->deepest || off >= spread->best)
                continue;
            spread->best = off;
            anchors[part] = (Anchor){area.x + scale * (column + 0.5), area.y + scale * (row + 0.5),
                                     scale * distance[at]};
        }
}

Error *anchors_find(const Raster *raster, Rectangle area, Anchor anchors[PARTS_MAX]) {
    SCRATCH(scratch);
    const int pixels = raster->width * raster->height;
    int *distance;
    NEW(scratch, distance, pixels);
    for (int at = 0; at < pixels; at++)
        distance[at] = pixels;
    sweep(raster, 1, distance);
    sweep(raster, -1, distance);
    choose_pixels(raster, distance, area, anchors);
    return NULL;
}
