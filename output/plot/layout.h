/* Where the panels of a flow's picture go. */
#pragma once

#include "output/draw/canvas.h"

enum { LAYOUT_FIELDS_MAX = 3 };

/* The areas inside the axes, in whole pixels. */
typedef struct {
    int width, height;
    Rectangle fields[LAYOUT_FIELDS_MAX], history;
    double title_room;
} Layout;

/* For two or three fields, each of a given width over height: whichever arrangement shows them
 * largest. */
Layout layout_choose(const double *aspects, int count);
