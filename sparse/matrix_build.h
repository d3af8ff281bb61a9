/* Builds a matrix row by row, on all threads, from a function that says what a row holds. */
#pragma once

#include "sparse/matrix.h"

/* The row under construction, spread out over all the columns. */
typedef struct {
    int32_t index, count;
    int32_t *column;   /* those that have an entry, in the order in which they got it */
    int32_t *last_row; /* for each column, 1 + the last row that had an entry in it */
    double *value;     /* for each column; zero where there is no entry */
    double noise;      /* if set, entries of at most this times the row's largest are dropped */
} Row;

/* The `width` values of the row's entry in `column`, which starts as zeros. Add to them.
 * Free of branches, since whether a column is new cannot be predicted. */
static inline double *row_entry(Row *row, int32_t column, int width) {
    int32_t count = row->count, stamp = row->index + 1;
    row->count = count + (row->last_row[column] != stamp);
    row->column[count] = column;
    row->last_row[column] = stamp;
    return &row->value[(size_t)column * width];
}

/* Called once for each row, from any thread. */
typedef void RowFunction(const void *context, int32_t index, Row *row);

typedef struct {
    int32_t rows;
    int block_rows, block_columns;
    const Halo *columns; /* copied */
    RowFunction *fill;
    const void *context;
} MatrixRecipe;

/* Not collective. */
Error *matrix_build(Pool *pool, const MatrixRecipe *recipe, Matrix *matrix);
