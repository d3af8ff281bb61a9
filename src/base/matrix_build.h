/* Builds a matrix row by row, on all threads, from a function that says what a row holds. */
#pragma once

#include "base/matrix.h"

/* The row under construction. */
typedef struct {
    int32_t count;
    int32_t *column;
    double *value;
    int32_t *place; /* for each column, `origin` plus its place in this row; less if it has none */
    int32_t origin;
} Row;

/* The `width` values of the row's entry in `column`, which starts as zeros. Add to them.
 * Free of branches, since whether a column is new cannot be predicted. */
static inline double *row_entry(Row *row, int32_t column, int width) {
    int32_t count = row->count, origin = row->origin;
    int32_t place = row->place[column] - origin;
    int32_t is_new = place >> 31; /* all ones, or zero */
    place = (place & ~is_new) | (count & is_new);
    for (int k = 0; k < width; k++)
        row->value[(size_t)count * width + k] = 0;
    row->place[column] = origin + place;
    row->column[place] = column;
    row->count = count - is_new;
    return &row->value[(size_t)place * width];
}

/* Removes entries that are rounding noise: at most `tolerance` times the row's largest.
 * Nothing may be added to the row afterwards. */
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
