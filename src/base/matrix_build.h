/* Builds a matrix row by row, on all threads, from a function that says what a row holds. */
#pragma once

#include "base/matrix.h"

/* The row under construction. */
typedef struct {
    int32_t count;
    int32_t *column;
    double *value;
    int32_t *place; /* of each column in this row; stale unless column[place[c]] == c */
} Row;

/* The `width` values of the row's entry in `column`, which starts as zeros. Add to them. */
static inline double *row_entry(Row *row, int32_t column, int width) {
    int32_t place = row->place[column];
    if (place >= row->count || row->column[place] != column) {
        place = row->place[column] = row->count++;
        row->column[place] = column;
        for (int k = 0; k < width; k++)
            row->value[(size_t)place * width + k] = 0;
    }
    return &row->value[(size_t)place * width];
}

/* Removes entries that are rounding noise: at most `tolerance` times the row's largest. */
void row_drop_small(Row *row, int width, double tolerance);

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
