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

Error *anchors_find(const Raster *raster, Rectangle area, Anchor anchors[PARTS_MAX]) {
    SCRATCH(scratch);
    const int pixels = raster->width * raster->height;
    int *distance;
    NEW(scratch, distance, pixels);
    for (int at = 0; at < pixels; at++)
        distance[at] = pixels;
    sweep(raster, 1, distance);
    sweep(raster, -1, distance);

    const double scale = area.width / raster->width;
    for (int row = 0; row < raster->height; row++)
        for (int column = 0; column < raster->width; column++) {
            double part = raster_pixel(raster, column, row)->value;
            double room = scale * distance[row * raster->width + column];
            if (part >= 0 && room > anchors[(int)part].room)
                anchors[(int)part] =
                    (Anchor){area.x + scale * (column + 0.5), area.y + scale * (row + 0.5), room};
        }
    return NULL;
}
