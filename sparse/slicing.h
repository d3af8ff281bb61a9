/* Decides which rows of a matrix share a slice, and which thread takes it when. */
#pragma once

#include "sparse/sliced.h"

/* Sets slices, row (as indices), start, parts, stages and first_slice of `sliced`. */
Error *slicing_arrange(Pool *pool, const Matrix *m, bool for_sweeps, Sliced *sliced);

/* Makes sweeps stable across ranks, by enlarging diagonals on the border of the filled slices. */
Error *sliced_guard_border(Pool *pool, const Matrix *m, Sliced *sliced);

/* Corrects y, to which scale m x was added with the enlarged diagonals. */
void sliced_take_back_excess(const SlicedBorder *border, int components, float scale,
                             const float *x, float *y);
