/* New matrices from the entries of others, whose ghosts may differ. Every function is collective,
 * and its result shares no memory with the arguments. */
#pragma once

#include "sparse/matrix.h"

/* a + b, where `a` has the blocks of `b`, or is 1 x 1 and stands for a multiple of the identity.
 * Unless `chosen` is NULL, the rows that it does not mark are left empty. */
Error *matrix_sum(Pool *pool, const Matrix *a, const Matrix *b, const bool *chosen, Matrix *sum);

/* The converse for a square matrix of d x d blocks, each of whose rows has its diagonal block:
 * moves the mean of that block's diagonal from `blocks` into the diagonal 1 x 1 matrix `scalar`. */
Error *matrix_split_diagonal(Pool *pool, Matrix *blocks, Matrix *scalar);

/* 1 x 2 blocks (a_ij, b_ij) from two 1 x 1 matrices, wherever either has an entry. */
Error *matrix_pair(Pool *pool, const Matrix *a, const Matrix *b, Matrix *pairs);

/* On each rank, its rows of `top` and then its rows of `bottom`. */
Error *matrix_stack(Pool *pool, const Matrix *top, const Matrix *bottom, Matrix *stacked);

/* A square matrix of square blocks, with no entries. */
Error *matrix_empty(Pool *pool, const Comm *comm, int32_t rows, int block_size, Matrix *m);

/* A 1 x 1 matrix with these `rows` numbers on this rank's diagonal, or ones if that is NULL. */
Error *matrix_from_diagonal(Pool *pool, const Comm *comm, int32_t rows, const double *diagonal,
                            Matrix *m);

/* The square 1 x 1 matrix `m` with `count` more unknowns after those of this rank, each of which
 * has only its `diagonal` entry, or a one if that is NULL. */
Error *matrix_extend(Pool *pool, const Matrix *m, int32_t count, const double *diagonal,
                     Matrix *extended);

/* Gives two descriptions the same ghosts. They go on sharing the values of their matrices, whose
 * own arrays are left as they are. */
Error *matrix_align_columns(Pool *pool, Matrix *first, Matrix *second);
