/* Products of a matrix with a single-precision vector, summed in double precision: FGMRES's K z.
 * They read the assembled matrix itself, so that it needs no second copy.
 *
 * Any vector that is multiplied must come from vector_new. Every function is collective. */
#pragma once

#include "sparse/matrix.h"

/* y = scale m x, or y += that. For `components` see block_shape. */
Error *mixed_product(const Matrix *m, int components, double scale, const float *x, bool add,
                     double *y);

/* A matrix of 1 x d blocks and its transpose, which are applied in one pass; d is 1 where the
 * library finds no nodes among the velocities. Each thread takes a range of the rows and the same
 * share of the columns. */
typedef struct {
    const Matrix *m;
    int parts;
    Matrix strays, transposed_strays; /* the entries in no such pair of ranges */
} MixedPair;

/* `m` must outlive the pair. */
Error *mixed_pair_create(Pool *pool, const Matrix *m, MixedPair *pair);

/* of_rows = m u, and of_columns += m^T p. */
Error *mixed_pair_products(const MixedPair *pair, const float *u, const float *p, double *of_rows,
                           double *of_columns);
