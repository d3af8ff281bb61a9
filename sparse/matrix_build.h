/* Builds a matrix row by row, on all threads, from a function that says what a row holds. */
#pragma once

#include "sparse/matrix.h"

/* A finished row. */
typedef struct {
    int32_t count;
    const int32_t *column;
    const double *value;
} PackedRow;

static inline PackedRow matrix_row(const Matrix *m, int32_t i) {
    const int64_t first = m->start[i];
    return (PackedRow){(int32_t)(m->start[i + 1] - first), &m->column[first],
                       &m->value[first * matrix_width(m)]};
}

/* The row under construction, spread out over all the columns. */
typedef struct {
    int32_t index, count;
    int32_t *column;   /* those that have an entry, in the order in which they got it */
    int32_t *last_row; /* for each column, 1 + the last row that had an entry in it */
    double *value;     /* for each column; zero where there is no entry */
    double noise;      /* if set, entries of at most this times the row's largest are dropped */
    PackedRow draft;   /* the same row of the draft, if there is one */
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

/* Adds row i of `m`, whose blocks and columns are those of the matrix under construction. */
void row_add(const Matrix *m, int32_t i, Row *row);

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

/* The same for a recipe that reads the rows of another matrix, which is never stored. */
Error *matrix_build_from(Pool *pool, const MatrixRecipe *draft, const MatrixRecipe *recipe,
                         Matrix *matrix);
