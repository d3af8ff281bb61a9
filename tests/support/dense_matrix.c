#include "support/dense_matrix.h"

#include <lapacke.h>

#include "sparse/vector.h"
#include "support/check.h"

Dense dense_zeros(Pool *pool, int rows, int columns) {
    return (Dense){rows, columns, pool_zeros(pool, (size_t)rows * columns, sizeof(double))};
}

Dense dense_identity(Pool *pool, int size) {
    Dense m = dense_zeros(pool, size, size);
    for (int i = 0; i < size; i++)
        AT(m, i, i) = 1;
    return m;
}

Dense dense_from(Pool *pool, const Matrix *m, int components) {
    BlockShape shape = block_shape(m->block_rows, m->block_columns, components);
    int terms = shape.per_row > shape.per_column ? shape.per_row : shape.per_column;
    int width = matrix_width(m);
    Dense d = dense_zeros(pool, m->rows * shape.per_row, m->columns.owned * shape.per_column);
    for (int i = 0; i < m->rows; i++)
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            for (int k = 0; k < terms; k++)
                AT(d, i * shape.per_row + k % shape.per_row,
                   m->column[e] * shape.per_column + k % shape.per_column) =
                    m->value[e * width + k % width];
    return d;
}

Dense dense_from_saddle(Pool *pool, const Saddle *k) {
    Dense a = dense_from(pool, &k->a, saddle_components(k)), b = dense_from(pool, &k->b, 1);
    Dense whole = dense_zeros(pool, a.rows + b.rows, a.rows + b.rows);
    for (int j = 0; j < a.rows; j++) {
        for (int i = 0; i < a.rows; i++)
            AT(whole, i, j) = AT(a, i, j);
        for (int i = 0; i < b.rows; i++)
            AT(whole, a.rows + i, j) = AT(whole, j, a.rows + i) = AT(b, i, j);
    }
    return whole;
}

Dense dense_from_floats(Pool *pool, const float *x, size_t size) {
    Dense v = dense_zeros(pool, (int)size, 1);
    for (size_t i = 0; i < size; i++)
        v.value[i] = x[i];
    return v;
}

Dense dense_transposed(Pool *pool, Dense m) {
    Dense t = dense_zeros(pool, m.columns, m.rows);
    for (int i = 0; i < m.rows; i++)
        for (int j = 0; j < m.columns; j++)
            AT(t, j, i) = AT(m, i, j);
    return t;
}

Dense dense_times(Pool *pool, Dense a, Dense b) {
    assert_int_equal(a.columns, b.rows);
    Dense c = dense_zeros(pool, a.rows, b.columns);
    for (int i = 0; i < a.rows; i++)
        for (int k = 0; k < a.columns; k++)
            for (int j = 0; AT(a, i, k) != 0 && j < b.columns; j++)
                AT(c, i, j) += AT(a, i, k) * AT(b, k, j);
    return c;
}

Dense dense_sum(Pool *pool, double s, Dense a, double t, Dense b) {
    assert_true(a.rows == b.rows && a.columns == b.columns);
    Dense c = dense_zeros(pool, a.rows, a.columns);
    for (int k = 0; k < a.rows * a.columns; k++)
        c.value[k] = s * a.value[k] + t * b.value[k];
    return c;
}

Dense dense_solve(Pool *pool, Dense a, Dense b) {
    Dense factors = dense_sum(pool, 1, a, 0, a), x = dense_sum(pool, 1, b, 0, b);
    lapack_int *pivots = pool_alloc(pool, a.rows, sizeof *pivots);
    assert_int_equal(LAPACKE_dgesv(LAPACK_ROW_MAJOR, a.rows, b.columns, factors.value, a.rows,
                                   pivots, x.value, b.columns),
                     0);
    return x;
}

double dense_distance(Dense a, Dense reference) {
    assert_true(a.rows == reference.rows && a.columns == reference.columns);
    double difference = 0, size = 0;
    for (int k = 0; k < a.rows * a.columns; k++) {
        difference += pow(a.value[k] - reference.value[k], 2);
        size += pow(reference.value[k], 2);
    }
    return sqrt(difference / size);
}

float *random_floats(Pool *pool, size_t size, uint64_t seed) {
    float *x;
    assert_ok(vector_new(pool, size, &x));
    for (size_t i = 0; i < size; i++)
        x[i] = (float)random_real(&seed);
    return x;
}
