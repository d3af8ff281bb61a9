/* The names of parts, written on a picture of them. */
#pragma once

#include "output/draw/canvas.h"
#include "output/faces/parts.h"

/* The spot of a part that its label points at, in the canvas's pixels. */
typedef struct {
    double x, y;
    double room; /* about how far the part reaches on every side of it; 0 if it is not in view */
} Anchor;

/* One for each part in view, within `bounds`. It lies on its part if that has room, and else as
 * near as it can without hiding another label or anchor, with a line to its own. */
void labels_draw(cairo_t *cairo, const Parts *parts, const Anchor *anchors, Rectangle bounds);
