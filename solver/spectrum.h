/* Largest eigenvalues, by Lanczos's method (which is Arnoldi's, for a symmetric matrix). */
#pragma once

#include "sparse/matrix.h"

/* Collective: y = M x, for some symmetric M. */
typedef Error *SpectrumProduct(const void *context, const double *x, double *y);

/* The product W T of two symmetric operators, of which W is not negative. */
typedef struct {
    const Halo *rows;
    SpectrumProduct *weigh, *apply; /* W and T */
    const void *context;
} SpectrumOperator;

/* Collective. Estimates its largest eigenvalue, from below, in `steps` steps. */
Error *lanczos_estimate(SpectrumOperator op, int steps, double *eigenvalue);

/* Collective. The same for diag(weight) M, with a scalar matrix M. `weight` may be NULL. */
Error *largest_eigenvalue(const Matrix *m, const double *weight, int steps, double *eigenvalue);

/* Enough for the paper's methods, whose Chebyshev intervals allow for 10% too little. */
enum { LANCZOS_STEPS = 15 };

/* Collective. Jacobi's D^-1 for each row, and the spectral radius of D^-1 M. A row that is coupled
 * to no other is a whole connected piece, with rounding noise on its diagonal if M is singular:
 * it gets zero. */
Error *jacobi_spectrum(const Matrix *m, int steps, double *inverse_diagonal, double *radius);
