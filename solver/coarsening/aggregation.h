/* The standard greedy aggregation of Vanek, Mandel and Brezina (1996). */
#pragma once

#include "sparse/matrix.h"

/* Gives each row of `a` one of `count` aggregates, following the entries with a positive
 * `strength`. Aggregates stay within a rank, and are numbered in the order of the rows. */
Error *aggregate(const Matrix *a, const float *strength, int32_t *aggregate_of, int32_t *count);
