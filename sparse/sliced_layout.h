/* How a sliced matrix lies in memory, for the code that fills it and the kernels that read it.
 *
 * A slice is SLICE_ROWS rows of about the same length, stored side by side: its first entries,
 * then its second entries, and so on (SELL-C-sigma: Kreutzer et al., arXiv:1307.6209). The rows
 * advance together, so their sums overlap and there is one loop exit to predict, not eight. Each
 * slice lists its rows, so vectors keep their numbering. */
#pragma once

#include "base/threads.h"
#include "sparse/matrix.h"

enum { SLICE_ROWS = 8 };

/* Zeros after the last value: the kernels load two or three numbers as four. */
enum { SLICED_SLACK = 2 };

/* The rows that have entries in ghost columns, with those entries. */
typedef struct {
    Matrix entries; /* a row for each of `row`; columns count from the first ghost */
    int32_t *row;
    float *excess; /* NULL, or what was added to each row's diagonal; see sliced_diagonal.c */
    float *ghosts, *saved; /* workspace */
} SlicedBorder;

/* A row of a scalar matrix whose components are free in some directions only. */
typedef struct {
    int32_t place;
    float free[BLOCK_WIDTH_MAX]; /* the projector on them, which is symmetric */
    float diagonal;              /* after it, since the kernels load three numbers as four */
} HeldRow;

typedef struct {
    int32_t rows, slices;
    BlockShape shape;

    /* `row` and `column` hold places in the vectors, not indices: that spares the kernels one of
     * their four instructions for each entry. */
    int32_t *row;    /* SLICE_ROWS for each slice; a slice that is not full repeats a row */
    int64_t *start;  /* slice s takes the steps start[s] .. start[s + 1] */
    int32_t *column; /* SLICE_ROWS for each step; for scalar sweeps the diagonal comes first */
    float *value;    /* the block of each of those entries, by columns; zero as padding */
    float *inverse_diagonal; /* for sweeps over d x d blocks: a block for each place of `row` */

    /* Part p, in stage s, has the slices from first_slice[p * stages + s] to the next one. For
     * sweeps, no rows of a slice are coupled, nor are rows of different parts in one stage. */
    int parts, stages;
    int32_t *first_slice;

    HeldRow *held; /* NULL, or those of slice s from first_held[s] to the next one */
    int32_t *first_held;

    SlicedBorder border;
} Sliced;

/* One sweep of successive over-relaxation. */
typedef struct {
    float weight; /* 1 makes it Gauss-Seidel */
    bool backward;
} Sweep;
