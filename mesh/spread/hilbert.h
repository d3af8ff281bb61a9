/* Orders points along a Hilbert curve, so that any run of them is compact. */
#pragma once

#include "base/pool.h"

/* `points` has `dim` coordinates for each of `count`. `order` receives their indices as the curve
 * meets them. It resolves 2^-32 of the bounding box in 2D and 2^-21 in 3D; closer points keep
 * their order. */
Error *hilbert_order(int dim, const double *points, int32_t count, int32_t *order);
