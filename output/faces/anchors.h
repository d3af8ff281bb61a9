/* Where on a picture each part is best pointed at. */
#pragma once

#include "output/faces/labels.h"
#include "output/plot/pixels.h"

/* Of the pixels well inside each part, at the one nearest to its middle. The values of `raster` are
 * parts, and it fills `area`. `anchors` arrives as zeros. */
Error *anchors_find(const Raster *raster, Rectangle area, Anchor anchors[PARTS_MAX]);
