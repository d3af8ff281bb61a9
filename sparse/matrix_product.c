/* Sparse matrix products, row by row (Gustavson's method). */
#include <string.h>

#include "sparse/matrix_build.h"
#include "sparse/matrix_share.h"

typedef struct {
    const Matrix *a, *b;
    GhostRows ghosts; /* of b, for the ghost columns of a */
} Product;

/* One row of b. */
typedef struct {
    const int32_t *column;
    const double *value;
    int64_t begin, end;
} Factor;

INLINE Factor row_of_b(const Product *product, int32_t column_of_a) {
    int32_t owned = product->a->columns.owned;
    const Matrix *b = column_of_a < owned ? product->b : &product->ghosts.rows;
    const int64_t *start = &b->start[column_of_a - (column_of_a < owned ? 0 : owned)];
    return (Factor){b->column, b->value, start[0], start[1]};
}

/* Inlined with constant widths, so that each shape of product gets a loop of its own. */
INLINE void multiply_row(const Product *product, int32_t i, Row *result, int a_width, int b_width) {
    const Matrix held = *product->a, *a = &held;
    int terms = a_width > b_width ? a_width : b_width;
    int width = a_width == b_width ? 1 : terms;
    Row row = *result; /* a local copy stays in registers */
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
        double x[BLOCK_WIDTH_MAX];
        for (int k = 0; k < terms; k++)
            x[k] = a->value[e * a_width + k % a_width];
        Factor b = row_of_b(product, a->column[e]);
        for (int64_t f = b.begin; f < b.end; f++) {
            double *entry = row_entry(&row, b.column[f], width);
            for (int k = 0; k < terms; k++)
                entry[k % width] += x[k] * b.value[f * b_width + k % b_width];
        }
    }
    *result = row;
}

/* The same where `a` has blocks of height x d, and `b` of d x d. */
INLINE void multiply_block_row(const Product *product, int32_t i, Row *result, int height, int d) {
    const Matrix *a = product->a;
    Row row = *result;
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
        double x[BLOCK_WIDTH_MAX];
        memcpy(x, &a->value[e * height * d], sizeof *x * height * d);
        Factor b = row_of_b(product, a->column[e]);
        for (int64_t f = b.begin; f < b.end; f++) {
            double *restrict entry = row_entry(&row, b.column[f], height * d);
            const double *restrict y = &b.value[f * d * d];
#pragma GCC unroll 9
            for (int k = 0; k < height * d; k++) {
                const double *left = &x[k - k % d], *right = &y[k % d];
                entry[k] +=
                    left[0] * right[0] + left[1] * right[d] + (d == 3 ? left[2] * right[2 * d] : 0);
            }
        }
    }
    *result = row;
}

#define BLOCKS_CASE(height, d)                                                                     \
    case (height) * (d)*10 + (d) * (d):                                                            \
        multiply_block_row(product, i, row, height, d);                                            \
        break

#define WIDTHS_CASE(a, b)                                                                          \
    case (a)*10 + (b):                                                                             \
        multiply_row(product, i, row, a, b);                                                       \
        break

static void product_row(const void *context, int32_t i, Row *row) {
    const Product *product = context;
    switch (matrix_width(product->a) * 10 + matrix_width(product->b)) {
        WIDTHS_CASE(1, 1);
        WIDTHS_CASE(1, 2);
        WIDTHS_CASE(1, 3);
        WIDTHS_CASE(1, 4);
        WIDTHS_CASE(1, 9);
        WIDTHS_CASE(2, 1);
        WIDTHS_CASE(3, 1);
        WIDTHS_CASE(4, 1);
        WIDTHS_CASE(9, 1);
        WIDTHS_CASE(2, 2);
        WIDTHS_CASE(3, 3);
        BLOCKS_CASE(1, 2);
        BLOCKS_CASE(2, 2);
        BLOCKS_CASE(1, 3);
        BLOCKS_CASE(3, 3);
    default:
        assert(!"the blocks are those that matrix.h lists");
    }
}

Error *matrix_multiply(Pool *pool, const Matrix *a, const Matrix *b, Matrix *product) {
    SCRATCH(scratch);
    Product factors = {.a = a, .b = b};
    TRY(matrix_ghost_rows(scratch, b, &a->columns, &factors.ghosts));
    MatrixRecipe recipe = {
        .rows = a->rows,
        .block_rows = matrix_width(a) == 1 ? b->block_rows : a->block_rows,
        .block_columns = matrix_width(b) == 1 ? a->block_columns : b->block_columns,
        .columns = &factors.ghosts.rows.columns,
        .fill = product_row,
        .context = &factors,
    };
    TRY(matrix_build(pool, &recipe, product));
    matrix_finalize_columns(&factors.ghosts, product);
    return NULL;
}

Error *matrix_triple_product(Pool *pool, const Matrix *r, const Matrix *m, const Matrix *p,
                             Matrix *product) {
    SCRATCH(scratch);
    Matrix rm;
    TRY(matrix_multiply(scratch, r, m, &rm));
    return matrix_multiply(pool, &rm, p, product);
}
