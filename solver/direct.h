/* The exact solve on the coarsest level: Cholesky factors of the scalar A and of the Schur
 * complement B A^-1 B^T, dense, in double precision, on rank 0. Both functions are collective.
 *
 * The factorization pivots and stops at the rank, so a singular system (a closed domain, or a
 * coarse pressure that no velocity sees) gets one of its solutions. */
#pragma once

#include "sparse/linear_system.h"

typedef struct Direct Direct;

/* B may have no rows, which leaves a solver for A alone. */
Error *direct_create(Pool *pool, const Saddle *k, Direct **direct);

void direct_solve(const Direct *direct, const float *b, float *x);
