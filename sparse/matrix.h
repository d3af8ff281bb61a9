/* Sparse matrices in double precision. (The multigrid cycle runs on sliced.h.)
 *
 * A matrix owns its rows. Its columns are local indices of `columns`: owned first, ghosts last.
 * An entry is a small dense block, stored by rows: 1 x 1, 1 x d (a divergence), d x 1 (a gradient)
 * or d x d (coupled components), with d up to 3. A 1 x 1 matrix acts alike on each of the
 * interleaved components of a vector.
 *
 * Every function that takes a pool or a vector is collective, and a new matrix shares no memory
 * with the arguments. */
#pragma once

#include <assert.h>

#include "sparse/halo.h"

typedef struct {
    int32_t rows;
    int block_rows, block_columns;
    int64_t *start;  /* row i holds the entries start[i] .. start[i + 1] */
    int32_t *column; /* distinct within a row, in no particular order */
    double *value;   /* matrix_width values for each entry */
    Halo columns;
} Matrix;

enum { BLOCK_WIDTH_MAX = 9 };

/* Whether an optional matrix is there. */
static inline bool matrix_exists(const Matrix *m) {
    return m->block_rows > 0;
}

static inline int matrix_width(const Matrix *m) {
    return m->block_rows * m->block_columns;
}

/* How many numbers a product writes for each row, reads for each column, and has in an entry. */
typedef struct {
    int per_row, per_column, width;
} BlockShape;

/* `components` is how many a 1 x 1 matrix acts on, and is ignored for other blocks. */
static inline BlockShape block_shape(int block_rows, int block_columns, int components) {
    int width = block_rows * block_columns;
    return width == 1 ? (BlockShape){components, components, 1}
                      : (BlockShape){block_rows, block_columns, width};
}

static inline bool shape_couples_components(BlockShape shape) {
    return shape.width > 3;
}

/* An entry's product has this many terms. Term k takes the value k % width and the component
 * k % per_column of x, and adds to the component shape_term_row of y. */
static inline int shape_terms(BlockShape shape) {
    return shape.width == 1 ? shape.per_row : shape.width;
}

static inline int shape_term_row(BlockShape shape, int k) {
    return shape.width == 1 ? k : k / shape.per_column;
}

#define SHAPE_CASE(per_row, per_column, width, function, ...)                                      \
    case (per_row)*100 + (per_column)*10 + (width):                                                \
        function(__VA_ARGS__, (BlockShape){per_row, per_column, width});                           \
        break

#define SHAPE_KEY(shape) ((shape).per_row * 100 + (shape).per_column * 10 + (shape).width)

/* Calls function(arguments..., shape) with the shape as a constant, so that an inlined function is
 * compiled once for each. The thin shapes are all but d x d. */
#define CALL_WITH_THIN_SHAPE(shape, function, ...)                                                 \
    switch (SHAPE_KEY(shape)) {                                                                    \
        SHAPE_CASE(1, 1, 1, function, __VA_ARGS__);                                                \
        SHAPE_CASE(2, 2, 1, function, __VA_ARGS__);                                                \
        SHAPE_CASE(3, 3, 1, function, __VA_ARGS__);                                                \
        SHAPE_CASE(1, 2, 2, function, __VA_ARGS__);                                                \
        SHAPE_CASE(1, 3, 3, function, __VA_ARGS__);                                                \
        SHAPE_CASE(2, 1, 2, function, __VA_ARGS__);                                                \
        SHAPE_CASE(3, 1, 3, function, __VA_ARGS__);                                                \
    default:                                                                                       \
        assert(!"a block is 1 x 1, 1 x d, d x 1 or d x d, with d up to 3");                        \
    }

#define CALL_WITH_SHAPE(shape, function, ...)                                                      \
    switch (SHAPE_KEY(shape)) {                                                                    \
        SHAPE_CASE(2, 2, 4, function, __VA_ARGS__);                                                \
        SHAPE_CASE(3, 3, 9, function, __VA_ARGS__);                                                \
    default:                                                                                       \
        CALL_WITH_THIN_SHAPE(shape, function, __VA_ARGS__)                                         \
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

/* a b. One factor is 1 x 1, or they are 1 x d and d x 1, or `b` is d x d and `a` has d columns. */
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
