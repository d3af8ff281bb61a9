/* Sparse matrix products, row by row (Gustavson's method). */
#include "sparse/matrix_build.h"
#include "sparse/matrix_share.h"

typedef struct {
    const Matrix *a, *b;
    GhostRows ghosts; /* of b, for the ghost columns of a */
} Product;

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
        bool owned = a->column[e] < a->columns.owned;
        const Matrix *b = owned ? product->b : &product->ghosts.rows;
        const int32_t *b_column = b->column;
        const double *b_value = b->value;
        const int64_t *start = &b->start[a->column[e] - (owned ? 0 : a->columns.owned)];
        for (int64_t f = start[0], end = start[1]; f < end; f++) {
            double *entry = row_entry(&row, b_column[f], width);
            for (int k = 0; k < terms; k++)
                entry[k % width] += x[k] * b_value[f * b_width + k % b_width];
        }
    }
    *result = row;
}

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
    default:
        assert(!"one factor is 1 x 1, or they are 1 x d and d x 1");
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
