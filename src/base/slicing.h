/* Decides which rows of a matrix share a slice, and which thread takes it when. */
#pragma once

#include "base/sliced.h"

/* Sets slices, row, start, parts, stages and first_slice of `sliced`. */
Error *slicing_arrange(Pool *pool, const Matrix *m, bool for_sweeps, Sliced *sliced);
