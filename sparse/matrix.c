/* Plain operations on a matrix. The products here are the twins that check the tuned kernels. */
#include "sparse/matrix.h"

#include "base/threads.h"

Error *matrix_copy(Pool *pool, const Matrix *m, Matrix *copy) {
    Matrix made = *m;
    NEW_COPY(pool, made.start, m->start, m->rows + 1);
    NEW_COPY(pool, made.column, m->column, matrix_entries(m));
    NEW_COPY(pool, made.value, m->value, matrix_entries(m) * matrix_width(m));
    TRY(halo_copy(pool, &m->columns, &made.columns));
    *copy = made;
    return NULL;
}

void matrix_free(Pool *pool, Matrix *m) {
    pool_free(pool, m->start);
    pool_free(pool, m->column);
    pool_free(pool, m->value);
    *m = (Matrix){0};
}

void matrix_diagonal(const Matrix *m, double *diagonal) {
    assert(matrix_width(m) == 1);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(m)) > 1)
    for (int32_t i = 0; i < m->rows; i++) {
        int64_t e = m->start[i], end = m->start[i + 1];
        while (e < end && m->column[e] != i)
            e++;
        diagonal[i] = e < end ? m->value[e] : 0;
    }
}

typedef struct {
    const Matrix *m;
    double scale;
    const double *x, *ghosts;
    double *y;
} Product;

/* Inlined with a constant shape. */
INLINE void add_rows(Product p, Range rows, BlockShape shape) {
    const Matrix m = *p.m;
    int terms = shape_terms(shape), width = shape.width, per_column = shape.per_column;
    size_t owned = m.columns.owned;
    for (size_t i = rows.begin; i < (size_t)rows.end; i++) {
        double sum[BLOCK_WIDTH_MAX] = {0};
        for (int64_t e = m.start[i]; e < m.start[i + 1]; e++) {
            size_t j = m.column[e];
            const double *x =
                j < owned ? &p.x[j * per_column] : &p.ghosts[(j - owned) * per_column];
            for (int k = 0; k < terms; k++)
                sum[k] += m.value[e * width + k % width] * x[k % per_column];
        }
        for (int k = 0; k < terms; k++)
            p.y[i * shape.per_row + shape_term_row(shape, k)] += p.scale * sum[k];
    }
}

Error *matrix_add_product(const Matrix *m, int components, double scale, const double *x,
                          double *y) {
    SCRATCH(scratch);
    BlockShape shape = block_shape(m->block_rows, m->block_columns, components);
    double *ghosts;
    NEW(scratch, ghosts, (size_t)m->columns.ghosts * shape.per_column);
    halo_fetch(&m->columns, shape.per_column * sizeof *x, x, ghosts);
    Product product = {m, scale, x, ghosts, y};
    int parts = threads_parts(matrix_entries(m));
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        CALL_WITH_SHAPE(shape, add_rows, product, range_part(m->rows, part, parts));
    return NULL;
}

/* `y` starts at the first column of `mine`. */
INLINE void add_columns(Product p, Range mine, double *y, BlockShape shape) {
    const Matrix m = *p.m;
    int terms = shape_terms(shape), width = shape.width, per_column = shape.per_column;
    for (size_t i = 0; i < (size_t)m.rows; i++)
        for (int64_t e = m.start[i]; e < m.start[i + 1]; e++) {
            size_t j = (uint32_t)(m.column[e] - mine.begin);
            if (j < (size_t)(mine.end - mine.begin))
                for (int k = 0; k < terms; k++)
                    y[j * per_column + k % per_column] +=
                        p.scale * m.value[e * width + k % width] *
                        p.x[i * shape.per_row + shape_term_row(shape, k)];
        }
}

/* Each thread looks through all the indices for its own columns. That is quicker than transposing.
 */
Error *matrix_add_transposed_product(const Matrix *m, int components, double scale, const double *x,
                                     double *y) {
    SCRATCH(scratch);
    BlockShape shape = block_shape(m->block_rows, m->block_columns, components);
    const Halo *columns = &m->columns;
    Product product = {.m = m, .scale = scale, .x = x};
    int parts = threads_parts(matrix_entries(m));
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range mine = range_part(columns->owned, part, parts);
        CALL_WITH_SHAPE(shape, add_columns, product, mine,
                        &y[(size_t)mine.begin * shape.per_column]);
    }
    double *ghosts;
    NEW_ZERO(scratch, ghosts, (size_t)columns->ghosts * shape.per_column);
    Range foreign = {columns->owned, halo_size(columns)};
    if (columns->ghosts)
        CALL_WITH_SHAPE(shape, add_columns, product, foreign, ghosts);
    halo_return(columns, HALO_SUM, shape.per_column, ghosts, y);
    return NULL;
}
