/* Line charts on a canvas. */
#pragma once

#include "output/chart.h"
#include "output/draw/canvas.h"

/* Draws one panel of `sheet` in `area`, with its title and axes around that. */
void lines_draw_panel(cairo_t *cairo, const ChartSheet *sheet, int panel, Rectangle area);
