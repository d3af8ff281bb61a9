/* The form of a sparse matrix that the solve runs on: single precision, in slices of rows.
 *
 * Entries in ghost columns are kept apart, so vectors hold owned values alone. Any vector that is
 * multiplied must come from vector_new. Every function is collective. */
#pragma once

#include "sparse/sliced_layout.h"

typedef enum {
    SLICED_PLAIN,
    SLICED_SWEEPS, /* for sliced_sweep too: square, with square blocks and a non-zero diagonal */
} SlicedUse;

/* For `components` see block_shape. The result shares no memory with `m`. */
Error *sliced_create(Pool *pool, const Matrix *m, int components, SlicedUse use, Sliced *sliced);

/* The same for the rows that `chosen` marks. Products and sweeps leave all other rows alone. */
Error *sliced_create_rows(Pool *pool, const Matrix *m, const bool *chosen, int components,
                          SlicedUse use, Sliced *sliced);

/* Holds the rows of a scalar matrix for sweeps in which `projector` has a block. Products and
 * sweeps then leave zeros in the directions that it takes away. Not collective. */
Error *sliced_hold(Pool *pool, const Matrix *projector, Sliced *m);

/* Adds to x the part of b in those directions, over the diagonal. Not collective. */
void sliced_solve_held(const Sliced *m, const float *b, float *x);

/* What one product or sweep reads of the matrix. */
int64_t sliced_bytes(const Sliced *m);

/* y = base + scale m x. `base` may be NULL for zero, or `y`. */
void sliced_product(const Sliced *m, float scale, const float *x, const float *base, float *y);

/* One sweep on m x = b, which solves for a whole block at a time. Within
 * a rank it is a true one on any number of threads, in an order of the matrix's choosing; ghosts
 * keep the values they had when it began, and rows that lean much on them take shorter steps.
 * `b` is changed meanwhile, and left as it was. */
void sliced_sweep(const Sliced *m, Sweep how, float *b, float *x);
