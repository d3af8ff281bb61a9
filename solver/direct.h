/* The exact solve on the coarsest level: dense factors of A and of the Schur complement
 * B A^-1 B^T + C, in double precision, on rank 0. Both functions are collective.
 *
 * The factorizations pivot and stop at the rank, so a singular system (a closed domain, or a
 * coarse pressure that no velocity sees) gets one of its solutions. */
#pragma once

#include "sparse/linear_system.h"

typedef struct Direct Direct;

/* `symmetric` says that A is. */
Error *direct_create(Pool *pool, const Saddle *k, bool symmetric, Direct **direct);

void direct_solve(const Direct *direct, const float *b, float *x);
