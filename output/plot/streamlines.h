/* Evenly spaced streamlines, after Jobard and Lefer, "Creating evenly-spaced streamlines of
 * arbitrary density" (1997), traced through the headings of a raster. */
#pragma once

#include "output/plot/raster.h"

/* In the raster's pixels. */
typedef struct {
    float x, y;
} Point;

/* Line k is points[start[k] .. start[k + 1]], downstream in steps of STREAMLINE_STEP pixels. */
typedef struct {
    int count;
    int *start;
    Point *points;
} Streamlines;

enum { STREAMLINE_STEP = 2 };

Error *streamlines_trace(Pool *pool, const Raster *raster, Streamlines *lines);
