/* The form of a sparse matrix that the solve runs on: single precision, in slices.
 *
 * A slice is SLICE_ROWS rows of about the same length, stored side by side: its first entries,
 * then its second entries, and so on (SELL-C-sigma: Kreutzer et al., arXiv:1307.6209). The rows
 * advance together, so their sums overlap and there is one loop exit to predict, not eight. Each
 * slice lists its rows, so vectors keep their numbering.
 *
 * Entries in ghost columns are kept apart, so vectors hold owned values alone. Any vector that is
 * multiplied must come from vector_new. Every function is collective. */
#pragma once

#include "base/threads.h"
#include "sparse/matrix.h"

enum { SLICE_ROWS = 8 };

typedef enum {
    SLICED_PLAIN = 0,
    SLICED_SWEEPS = 1, /* for sliced_sweep: square, 1 x 1, with a non-zero diagonal */
    SLICED_EXACT = 2,  /* for sliced_exact_product */
} SlicedUse;

/* The rows that have entries in ghost columns, with those entries. */
typedef struct {
    Matrix entries; /* a row for each of `row`; columns count from the first ghost */
    int32_t *row;
    float *excess;         /* NULL, or what was added to each row's diagonal; see sliced_guard.c */
    float *ghosts, *saved; /* workspace */
} SlicedBorder;

typedef struct {
    int32_t rows, slices;
    BlockShape shape;

    /* `row` and `column` hold places in the vectors, not indices: that spares the kernels one of
     * their four instructions for each entry. */
    int32_t *row;    /* SLICE_ROWS for each slice; a slice that is not full repeats a row */
    int64_t *start;  /* slice s takes the steps start[s] .. start[s + 1] */
    int32_t *column; /* SLICE_ROWS for each step; with SLICED_SWEEPS the diagonal comes first */
    float *value;    /* the block of each of those entries; zero where a short row is padded */
    double *exact;   /* the same in double precision, with SLICED_EXACT */

    /* Part p, in stage s, has the slices from first_slice[p * stages + s] to the next one. For
     * sweeps, no rows of a slice are coupled, nor are rows of different parts in one stage. */
    int parts, stages;
    int32_t *first_slice;

    SlicedBorder border;
} Sliced;

/* For `components` see block_shape; `use` is a sum of SlicedUse. The result shares no memory with
 * `m`. */
Error *sliced_create(Pool *pool, const Matrix *m, int components, int use, Sliced *sliced);

static inline int sliced_width(const Sliced *m) {
    return matrix_width(&m->border.entries);
}

/* What one single-precision product or sweep reads of the matrix. */
int64_t sliced_bytes(const Sliced *m);

/* y = base + scale m x. `base` may be NULL for zero, or `y`. */
void sliced_product(const Sliced *m, float scale, const float *x, const float *base, float *y);

/* y = m x, or y += m x, with no rounding to single precision. */
void sliced_exact_product(const Sliced *m, const float *x, bool add, double *y);

/* One sweep of successive over-relaxation on m x = b; a `weight` of 1 makes it Gauss-Seidel. Within
 * a rank it is a true one on any number of threads, in an order of the matrix's choosing; ghosts
 * keep the values they had when it began, and rows that lean much on them take shorter steps.
 * `b` is changed meanwhile, and left as it was. */
void sliced_sweep(const Sliced *m, float weight, float *b, float *x);
