/* What tells the reader of a panel where things are. */
#pragma once

#include "output/draw/axes.h"
#include "output/plot/scene.h"

extern const char *const AXIS_NAMES[3];

/* From the window of the scene's view to `area`. They have no labels. */
Axes bearings_axes(const Scene *scene, Rectangle area);

/* Axes around `area` if the view is along them, and else the directions of x, y and z beside it. */
void bearings_draw(cairo_t *cairo, const Scene *scene, Rectangle area);
