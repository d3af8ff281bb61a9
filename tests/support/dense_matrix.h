/* Dense matrices with the plainest of operations, for the naive twins of sparse algorithms.
 * Everything is on one rank, and a vector is a matrix of one column. */
#pragma once

#include "sparse/linear_system.h"

typedef struct {
    int rows, columns;
    double *value; /* by rows */
} Dense;

#define AT(m, i, j) ((m).value[(size_t)(i) * (m).columns + (j)])

Dense dense_zeros(Pool *pool, int rows, int columns);
Dense dense_identity(Pool *pool, int size);

/* With every block written out. A 1 x 1 matrix is repeated for each of `components`. */
Dense dense_from(Pool *pool, const Matrix *m, int components);

/* [A B^T; B 0]. */
Dense dense_from_saddle(Pool *pool, const Saddle *k);

Dense dense_from_floats(Pool *pool, const float *x, size_t size);

Dense dense_transposed(Pool *pool, Dense m);
Dense dense_times(Pool *pool, Dense a, Dense b);

/* s a + t b. */
Dense dense_sum(Pool *pool, double s, Dense a, double t, Dense b);

/* a^-1 b, by LU with pivoting. */
Dense dense_solve(Pool *pool, Dense a, Dense b);

/* |a - reference| / |reference|, in the Frobenius norm. */
double dense_distance(Dense a, Dense reference);

/* A seeded vector from vector_new. */
float *random_floats(Pool *pool, size_t size, uint64_t seed);
