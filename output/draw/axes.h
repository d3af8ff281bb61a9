/* What surrounds the area of a chart or a field: title, axes and colour bar. */
#pragma once

#include "output/draw/canvas.h"
#include "output/draw/ticks.h"

/* The room that they take on each side of it. */
enum { AXES_LEFT = 104, AXES_TOP = 52, AXES_BOTTOM = 72, AXES_BAR = 160 };

typedef struct {
    Rectangle area;
    Axis x, y;
    const char *x_label, *y_label;
    bool grid;
} Axes;

static inline double axes_x(const Axes *axes, double x) {
    return axes->area.x + axes->area.width * axis_fraction(axes->x, x);
}

static inline double axes_y(const Axes *axes, double y) {
    return axes->area.y + axes->area.height * (1 - axis_fraction(axes->y, y));
}

void axes_draw(cairo_t *cairo, const Axes *axes);
void axes_draw_title(cairo_t *cairo, Rectangle area, double room, const char *title);

/* To the right of `area`. */
void axes_draw_colour_bar(cairo_t *cairo, Rectangle area, const ColourScale *scale,
                          const char *label);
