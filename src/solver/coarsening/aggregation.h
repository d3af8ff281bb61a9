/* The standard greedy aggregation of Vanek, Mandel and Brezina (1996). */
#pragma once

#include "base/matrix.h"

/* Gives each row of `a` an aggregate, following the entries with a positive `strength`, and returns
 * their number. Aggregates stay within a rank, and are numbered in the order of the rows. */
int32_t aggregate(const Matrix *a, const float *strength, int32_t *aggregate_of);
