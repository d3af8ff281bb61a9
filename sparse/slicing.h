/* Decides which rows of a matrix share a slice, and which thread takes it when. */
#pragma once

#include "sparse/sliced_layout.h"

/* Sets slices, row (as indices), start, parts, stages and first_slice of `sliced`, for the rows
 * that `chosen` marks, or for all if it is NULL. */
Error *slicing_arrange(Pool *pool, const Matrix *m, const bool *chosen, bool for_sweeps,
                       Sliced *sliced);
