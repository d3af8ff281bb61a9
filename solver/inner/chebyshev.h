/* Chebyshev iteration on M x = b, for a symmetric scalar matrix that is not scaled. */
#pragma once

#include "sparse/sliced.h"

typedef struct {
    const Sliced *m;
    double lower, upper; /* the eigenvalues that it damps; with upper = 0 it does nothing */
    float *residual, *update;
} Chebyshev;

/* Keeps `m`. */
Error *chebyshev_create(Pool *pool, const Sliced *m, double lower, double upper,
                        Chebyshev *chebyshev);

/* Collective. Multiplies the error of x by the scaled Chebyshev polynomial of this degree, which is
 * at least 1. With `from_zero` the old x is not read, and one product is saved. */
void chebyshev_apply(const Chebyshev *chebyshev, int degree, bool from_zero, const float *b,
                     float *x);
