/* The diagonals that sweeps divide by. Private to the sliced matrices. */
#pragma once

#include "sparse/sliced_layout.h"

/* For filled slices: inverts diagonal blocks, and enlarges the diagonals on the border so that
 * sweeps are stable across ranks. */
Error *sliced_prepare_diagonal(Pool *pool, const Matrix *m, Sliced *sliced);

/* Corrects y, to which scale m x was added with the enlarged diagonals. */
void sliced_take_back_excess(const SlicedBorder *border, int components, float scale,
                             const float *x, float *y);
