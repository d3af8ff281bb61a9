/* Conjugate gradients with a diagonal preconditioner, for problems on a patch of the boundary,
 * which are small beside the volume's. */
#pragma once

#include "sparse/matrix.h"

/* Collective. Improves `x` for a x = b, where `a` is positive definite but for empty rows. */
Error *conjugate_gradients(const Matrix *a, const double *b, double *x, bool *converged);
