/* Measures of the strength of connection: which entries of a matrix aggregation may follow. */
#pragma once

#include "sparse/matrix.h"

/* Collective. For each entry of the symmetric scalar matrix `a`, sets `strength` to a positive
 * number, larger for a stronger connection, or to zero for a weak one. The diagonal gets zero.
 * Entries in ghost columns matter only to filtered smoothing. `kernel` is the near-kernel vector,
 * with a value for each row. */
typedef Error *StrengthMeasure(const Matrix *a, const double *kernel, float *strength);

/* One for each strength_*.c. */
StrengthMeasure strength_relative, strength_evolution;
