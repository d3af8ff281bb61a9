/* Sparse matrix products, row by row (Gustavson's method). */
#include <string.h>

#include "sparse/matrix_build.h"
#include "sparse/matrix_share.h"

typedef struct Product Product;
struct Product {
    const Matrix *a; /* has only its shape and columns, if it is the product `before` */
    const Product *before;
    const Matrix *b;
    GhostRows ghosts; /* of b, for the ghost columns of a */
};

/* One row of b. */
typedef struct {
    const int32_t *column;
    const double *value;
    int64_t begin, end;
} Factor;

INLINE Factor row_of_b(const Product *product, int32_t column_of_a) {
    int32_t owned = product->a->columns.owned;
    const Matrix *b = product->b;
    int32_t row = column_of_a;
    if (row >= owned) {
        b = &product->ghosts.rows;
        row = (product->before ? product->before->ghosts.final_ghost[row - owned] : row) - owned;
    }
    const int64_t *start = &b->start[row];
    return (Factor){b->column, b->value, start[0], start[1]};
}

/* Inlined with constant widths, so that each shape of product gets a loop of its own. */
INLINE void multiply_row(const Product *product, PackedRow a, Row *result, int a_width,
                         int b_width) {
    int terms = a_width > b_width ? a_width : b_width;
    int width = a_width == b_width ? 1 : terms;
    Row row = *result; /* a local copy stays in registers */
    for (int64_t e = 0; e < a.count; e++) {
        double x[BLOCK_WIDTH_MAX];
        for (int k = 0; k < terms; k++)
            x[k] = a.value[e * a_width + k % a_width];
        Factor b = row_of_b(product, a.column[e]);
        for (int64_t f = b.begin; f < b.end; f++) {
            double *entry = row_entry(&row, b.column[f], width);
            for (int k = 0; k < terms; k++)
                entry[k % width] += x[k] * b.value[f * b_width + k % b_width];
        }
    }
    *result = row;
}

/* The same where `a` has blocks of height x d, and `b` of d x d. */
INLINE void multiply_block_row(const Product *product, PackedRow a, Row *result, int height,
                               int d) {
    Row row = *result;
    for (int64_t e = 0; e < a.count; e++) {
        double x[BLOCK_WIDTH_MAX];
        memcpy(x, &a.value[e * height * d], sizeof *x * height * d);
        Factor b = row_of_b(product, a.column[e]);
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
        multiply_block_row(product, left, row, height, d);                                         \
        break

#define WIDTHS_CASE(a, b)                                                                          \
    case (a)*10 + (b):                                                                             \
        multiply_row(product, left, row, a, b);                                                    \
        break

static void product_row(const void *context, int32_t i, Row *row) {
    const Product *product = context;
    const PackedRow left = product->before ? row->draft : matrix_row(product->a, i);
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

/* Completes a product whose factors are set. */
static Error *plan_product(Pool *pool, Product *product, MatrixRecipe *recipe) {
    const Matrix *a = product->a, *b = product->b;
    TRY(matrix_ghost_rows(pool, b, &a->columns, &product->ghosts));
    *recipe = (MatrixRecipe){
        .rows = a->rows,
        .block_rows = matrix_width(a) == 1 ? b->block_rows : a->block_rows,
        .block_columns = matrix_width(b) == 1 ? a->block_columns : b->block_columns,
        .columns = &product->ghosts.rows.columns,
        .fill = product_row,
        .context = product,
    };
    return NULL;
}

Error *matrix_multiply(Pool *pool, const Matrix *a, const Matrix *b, Matrix *product) {
    SCRATCH(scratch);
    Product factors = {.a = a, .b = b};
    MatrixRecipe recipe;
    TRY(plan_product(scratch, &factors, &recipe));
    TRY(matrix_build(pool, &recipe, product));
    matrix_finalize_columns(&factors.ghosts, product);
    return NULL;
}

/* r m can be several times as large as m, so each of its rows is used as soon as it is made. */
Error *matrix_triple_product(Pool *pool, const Matrix *r, const Matrix *m, const Matrix *p,
                             Matrix *product) {
    SCRATCH(scratch);
    Product first = {.a = r, .b = m};
    MatrixRecipe draft, recipe;
    TRY(plan_product(scratch, &first, &draft));
    const Matrix rm = {draft.rows, draft.block_rows, draft.block_columns,
                       .columns = *draft.columns};
    Product second = {&rm, &first, .b = p};
    TRY(plan_product(scratch, &second, &recipe));
    TRY(matrix_build_from(pool, &draft, &recipe, product));
    matrix_finalize_columns(&second.ghosts, product);
    return NULL;
}
