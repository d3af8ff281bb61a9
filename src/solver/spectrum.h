#pragma once

#include "base/matrix.h"

/* Collective. Estimates, from below, the largest eigenvalue of a symmetric scalar matrix M, or of
 * diag(weight) M for weights that are not negative, by `steps` steps of Lanczos's method (which is
 * Arnoldi's, for a symmetric matrix). `weight` may be NULL. */
Error *largest_eigenvalue(const Matrix *m, const double *weight, int steps, double *eigenvalue);
