/* The stiffness of each row of a saddle-point matrix: D = diag(a) for a velocity, and
 * s = diag(B D^-1 B^T) plus the row sums of |C| for a pressure. */
#pragma once

#include "sparse/linear_system.h"

/* D^-1 for each row of the square 1 x 1 matrix `a`; zero where its diagonal is not positive. */
void inverse_diagonal(const Matrix *a, double *inverse);

/* Collective: s^-1/2 for each pressure; zero for one that no velocity sees. */
Error *schur_inverse_roots(const Saddle *k, double *root);

/* Collective: D^-1/2 and s^-1/2, for each place of a vector. */
Error *saddle_inverse_roots(const Saddle *k, float *root);
