/* A 2D mesh as its boundary, with each part in its colour. */
#pragma once

#include "output/faces/labels.h"
#include "output/plot/scene.h"

/* The scene's view fills `area`. */
void outline_draw(cairo_t *cairo, const Scene *scene, Rectangle area);

/* At the middle of the facet of each part that is nearest to the middle of all its facets.
 * `anchors` arrives as zeros. */
void outline_anchors(const Scene *scene, Rectangle area, Anchor anchors[PARTS_MAX]);
