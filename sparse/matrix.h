/* Sparse matrices in double precision, for assembly and set-up. (The solve runs on sliced.h.)
 *
 * A matrix owns its rows. Its columns are local indices of `columns`: owned first, ghosts last.
 * An entry is a small dense block, 1 x 1, 1 x d (a divergence) or d x 1 (a gradient). A 1 x 1
 * matrix acts alike on each of the interleaved components of a vector.
 *
 * Every function that takes a pool or a vector is collective, and a new matrix shares no memory
 * with the arguments. */
#pragma once

#include "sparse/halo.h"

typedef struct {
    int32_t rows;
    int block_rows, block_columns;
    int64_t *start;  /* row i holds the entries start[i] .. start[i + 1] */
    int32_t *column; /* distinct within a row, in no particular order */
    double *value;   /* matrix_width values for each entry */
    Halo columns;
} Matrix;

static inline int matrix_width(const Matrix *m) {
    return m->block_rows * m->block_columns;
}

/* How many numbers a product reads for each column, and writes for each row. */
typedef struct {
    int per_row, per_column;
} BlockShape;

/* `components` is how many a 1 x 1 matrix acts on, and is ignored for other blocks. */
static inline BlockShape block_shape(int block_rows, int block_columns, int components) {
    bool scalar = block_rows * block_columns == 1;
    return scalar ? (BlockShape){components, components} : (BlockShape){block_rows, block_columns};
}

/* Calls function(arguments..., per_row, per_column) with the last two as constants, so that an
 * inlined function is compiled once for each shape. */
#define CALL_WITH_SHAPE(shape, function, ...)                                                      \
    switch ((shape).per_row * 10 + (shape).per_column) {                                           \
    case 11:                                                                                       \
        function(__VA_ARGS__, 1, 1);                                                               \
        break;                                                                                     \
    case 22:                                                                                       \
        function(__VA_ARGS__, 2, 2);                                                               \
        break;                                                                                     \
    case 33:                                                                                       \
        function(__VA_ARGS__, 3, 3);                                                               \
        break;                                                                                     \
    case 12:                                                                                       \
        function(__VA_ARGS__, 1, 2);                                                               \
        break;                                                                                     \
    case 13:                                                                                       \
        function(__VA_ARGS__, 1, 3);                                                               \
        break;                                                                                     \
    case 21:                                                                                       \
        function(__VA_ARGS__, 2, 1);                                                               \
        break;                                                                                     \
    default:                                                                                       \
        function(__VA_ARGS__, 3, 1);                                                               \
        break;                                                                                     \
    }

#define INLINE __attribute__((always_inline)) static inline

/* On this rank. */
static inline int64_t matrix_entries(const Matrix *m) {
    return m->start[m->rows];
}

/* Frees early the entries of a matrix that lives in `pool`. */
void matrix_free(Pool *pool, Matrix *m);

Error *matrix_copy(Pool *pool, const Matrix *m, Matrix *copy);
Error *matrix_transpose(Pool *pool, const Matrix *m, Matrix *transposed);

/* a b. One factor is 1 x 1, or they are 1 x d and d x 1 and the product is 1 x 1. */
Error *matrix_multiply(Pool *pool, const Matrix *a, const Matrix *b, Matrix *product);

/* The Galerkin product r m p. */
Error *matrix_triple_product(Pool *pool, const Matrix *r, const Matrix *m, const Matrix *p,
                             Matrix *product);

/* Completes a matrix that each rank assembled from its own cells. `partial` has a row for each
 * local index of `rows`; those of ghosts go to their owners and are added there. It must live in
 * `pool`, and is consumed. */
Error *matrix_collect(Pool *pool, const Halo *rows, Matrix *partial, Matrix *whole);

/* Of a square 1 x 1 matrix; `diagonal` has a place for each row. Not collective. */
void matrix_diagonal(const Matrix *m, double *diagonal);

/* y += scale m x, or y += scale m^T x, on vectors of owned values alone. `components` is how many
 * are interleaved for a 1 x 1 matrix, and is ignored for others. */
Error *matrix_add_product(const Matrix *m, int components, double scale, const double *x,
                          double *y);
Error *matrix_add_transposed_product(const Matrix *m, int components, double scale, const double *x,
                                     double *y);
