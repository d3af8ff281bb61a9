#pragma once

#include "sparse/matrix.h"

/* Collective. Estimates, from below, the largest eigenvalue of a symmetric scalar matrix M, or of
 * diag(weight) M for weights that are not negative, by `steps` steps of Lanczos's method (which is
 * Arnoldi's, for a symmetric matrix). `weight` may be NULL. */
Error *largest_eigenvalue(const Matrix *m, const double *weight, int steps, double *eigenvalue);

/* Enough for the paper's methods, whose Chebyshev intervals allow for 10% too little. */
enum { LANCZOS_STEPS = 15 };

/* Collective. Jacobi's D^-1 for each row, and the spectral radius of D^-1 M. A row that is coupled
 * to no other is a whole connected piece, with rounding noise on its diagonal if M is singular:
 * it gets zero. */
Error *jacobi_spectrum(const Matrix *m, int steps, double *inverse_diagonal, double *radius);

/* The last step of Lanczos's method. Overwrites both arrays; 0 for an empty matrix. */
double largest_tridiagonal_eigenvalue(int size, double *diagonal, double *beside);
