/* Plain operations on a matrix. The products here are the twins that check the tuned kernels. */
#include "base/matrix.h"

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
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(m)) > 1)
    for (int32_t i = 0; i < m->rows; i++) {
        double found = 0;
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            found += m->column[e] == i ? m->value[e] : 0;
        diagonal[i] = found;
    }
}

/* An entry gives `terms` products. Each of its values, its column's numbers and its row's numbers
 * either has one for each term (step 1) or one for all (step 0). */
typedef struct {
    int terms, value_step, column_step, row_step;
    int per_column, per_row;
} Pairing;

static Pairing pairing(const Matrix *m, int components) {
    bool scalar = matrix_width(m) == 1;
    Pairing p = {.terms = scalar ? components : matrix_width(m),
                 .value_step = !scalar,
                 .per_column = scalar ? components : m->block_columns,
                 .per_row = scalar ? components : m->block_rows};
    p.column_step = p.per_column > 1;
    p.row_step = p.per_row > 1;
    return p;
}

Error *matrix_add_product(const Matrix *m, int components, double scale, const double *x,
                          double *y) {
    SCRATCH(scratch);
    Pairing p = pairing(m, components);
    int32_t owned = m->columns.owned;
    int width = matrix_width(m);
    double *ghosts;
    NEW(scratch, ghosts, (size_t)m->columns.ghosts * p.per_column);
    halo_fetch(&m->columns, p.per_column * sizeof *x, x, ghosts);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(m)) > 1)
    for (int32_t i = 0; i < m->rows; i++) {
        double sum[3] = {0};
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++) {
            size_t j = m->column[e];
            const double *from =
                m->column[e] < owned ? &x[j * p.per_column] : &ghosts[(j - owned) * p.per_column];
            for (int k = 0; k < 3; k++)
                if (k < p.terms)
                    sum[k] += m->value[e * width + k * p.value_step] * from[k * p.column_step];
        }
        for (int k = 0; k < 3; k++)
            if (k < p.terms)
                y[(size_t)i * p.per_row + k * p.row_step] += scale * sum[k];
    }
    return NULL;
}

Error *matrix_add_transposed_product(const Matrix *m, int components, double scale, const double *x,
                                     double *y) {
    SCRATCH(scratch);
    Matrix transposed;
    TRY(matrix_transpose(scratch, m, &transposed));
    return matrix_add_product(&transposed, components, scale, x, y);
}
