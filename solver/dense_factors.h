/* Rank-revealing factors of a small dense matrix, by LAPACK. Matrices are stored by columns.
 *
 * These are the solver's only calls that OpenBLAS might spread over threads of its own. They run
 * one at a time in the process, on the caller's thread, and put OpenBLAS's thread count back. */
#pragma once

#include "base/pool.h"

/* With S the diagonal scaling that gives M a unit diagonal, and P a permutation,
 * S M S = P U^T U P^T if M is symmetric, and S M S = Q U P^T if it is not. */
typedef struct {
    int size, rank;
    double *upper, *q; /* q is NULL if M is symmetric */
    double *scale, *work;
    int *pivot; /* from 1 */
} DenseFactors;

/* Takes over `matrix`, whose diagonal is not negative. The rank ends at a pivot of `pivot_min`. */
Error *dense_factors_create(Pool *pool, int size, double *matrix, bool symmetric, double pivot_min,
                            DenseFactors *factors);

/* In place, on every `stride`th number of x. */
void dense_factors_solve(const DenseFactors *factors, double *x, size_t stride);

/* sum += a^T b, where a and b are `rows` x `columns`. */
void dense_add_inner_products(int rows, int columns, const double *a, const double *b, double *sum);
