/* Distributed sparse matrices against their dense definitions. Also runs under mpirun. */
#include "base/threads.h"
#include "sparse/matrix_build.h"
#include "support/check.h"
#include "support/world.h"

typedef double Expected(const RandomMatrix *factors, int64_t row, int64_t column, int k);

static void assert_entries(const Matrix *m, int rows, Expected *expected,
                           const RandomMatrix *factors) {
    SCRATCH(pool);
    Halo owners = uneven_halo(pool, m->columns.comm, rows);
    assert_int_equal(m->rows, owners.owned);
    int width = matrix_width(m);
    int64_t columns = halo_global_size(&m->columns);
    for (int32_t i = 0; i < m->rows; i++) {
        double *dense = pool_zeros(pool, columns * width, sizeof *dense);
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            for (int k = 0; k < width; k++)
                dense[halo_global_index(&m->columns, m->column[e]) * width + k] =
                    m->value[e * width + k];
        for (int64_t j = 0; j < columns * width; j++)
            assert_near(dense[j],
                        expected(factors, halo_global_index(&owners, i), j / width, j % width),
                        1e-13);
    }
}

static double transposed_entry(const RandomMatrix *m, int64_t row, int64_t column, int k) {
    return random_matrix_value(m, column, row, k);
}

static void transposes(void **state) {
    for (int width = 1; width <= 3; width++) {
        SCRATCH(pool);
        RandomMatrix random = {400, 300, 1, width, width, 4, false};
        Matrix m = random_matrix(pool, *state, &random), t;
        assert_ok(matrix_transpose(pool, &m, &t));
        assert_int_equal(t.block_rows, width);
        assert_entries(&t, random.columns, transposed_entry, &random);
    }
}

static double product_entry(const RandomMatrix *f, int64_t row, int64_t column, int k) {
    int a_width = f[0].block_rows * f[0].block_columns;
    int b_width = f[1].block_rows * f[1].block_columns;
    int d = f[1].block_columns;
    double sum = 0;
    if (a_width > 1 && b_width > 3) {
        for (int j = 0; j < f[0].columns * d; j++)
            sum += random_matrix_value(&f[0], row, j / d, k / d * d + j % d) *
                   random_matrix_value(&f[1], j / d, column, j % d * d + k % d);
        return sum;
    }
    for (int j = 0; j < f[0].columns; j++)
        for (int t = 0; t < (a_width == b_width ? a_width : 1); t++)
            sum += random_matrix_value(&f[0], row, j, a_width > 1 ? k + t : 0) *
                   random_matrix_value(&f[1], j, column, b_width > 1 ? k + t : 0);
    return sum;
}

static void multiplies_every_shape(void **state) {
    static const int blocks[][4] = {{1, 1, 1, 1}, {1, 1, 1, 2}, {1, 1, 3, 1}, {1, 2, 1, 1},
                                    {3, 1, 1, 1}, {1, 2, 2, 1}, {1, 3, 3, 1}, {1, 1, 3, 3},
                                    {2, 2, 1, 1}, {1, 2, 2, 2}, {1, 3, 3, 3}, {2, 2, 2, 2},
                                    {3, 3, 3, 3}};
    for (int shape = 0; shape < LENGTH(blocks); shape++) {
        SCRATCH(pool);
        const int *block = blocks[shape];
        RandomMatrix f[2] = {{150, 40, block[0], block[1], 1, 6, false},
                             {40, 61, block[2], block[3], 2, 12, false}};
        Matrix a = random_matrix(pool, *state, &f[0]), b = random_matrix(pool, *state, &f[1]), c;
        assert_ok(matrix_multiply(pool, &a, &b, &c));
        assert_entries(&c, f[0].rows, product_entry, f);
    }
}

static void applies_to_vectors(void **state) {
    SCRATCH(pool);
    RandomMatrix random = {50, 70, 1, 3, 9, 3, false};
    Matrix m = random_matrix(pool, *state, &random);
    Halo rows = uneven_halo(pool, *state, random.rows);
    const double *whole = random_vector(pool, comm_self(), random.columns, 3, 1);
    double *y = pool_zeros(pool, m.rows, sizeof *y);
    assert_ok(matrix_add_product(&m, 0, -2, random_vector(pool, *state, random.columns, 3, 1), y));
    for (int32_t i = 0; i < m.rows; i++) {
        double sum = 0;
        for (int j = 0; j < 3 * random.columns; j++)
            sum +=
                random_matrix_value(&random, halo_global_index(&rows, i), j / 3, j % 3) * whole[j];
        assert_near(y[i], -2 * sum, 1e-13);
    }
}

static void noisy_row(const void *context, int32_t i, Row *row) {
    (void)context;
    for (int32_t j = 0; j < 6; j++)
        *row_entry(row, j, 1) += (i + j) % 2 ? 1e-20 : j + 1;
    row->noise = 1e-14;
}

static void drops_noise(void **state) {
    (void)state;
    SCRATCH(pool);
    Halo columns = uneven_halo(pool, comm_self(), 6);
    Matrix m;
    assert_ok(matrix_build(pool, &(MatrixRecipe){30000, 1, 1, &columns, noisy_row, NULL}, &m));
    assert_int_equal(matrix_entries(&m), 90000);
    for (int64_t e = 0; e < matrix_entries(&m); e++)
        assert_near(m.value[e], m.column[e] + 1, 0);
}

static void takes_subsets_of_halos(void **state) {
    SCRATCH(pool);
    const Comm *comm = *state;
    Halo all = uneven_halo(pool, comm, 60), thirds;
    int64_t every[60];
    for (int j = 0; j < 60; j++)
        every[j] = j;
    assert_ok(halo_with_ghosts(pool, &all, every, 60, &all));
    bool keep[60];
    int32_t index[60];
    for (int32_t i = 0; i < all.owned; i++)
        keep[i] = halo_global_index(&all, i) % 3 == 0;
    assert_ok(halo_subset(pool, &all, keep, index, &thirds));
    for (int32_t i = 0; i < 60; i++) {
        int64_t old = halo_global_index(&all, i);
        assert_int_equal(index[i], old % 3 ? -1 : halo_local_index(&thirds, old / 3));
    }
    double copies[20];
    for (int i = 0; i < 20; i++)
        copies[i] = 1;
    halo_combine(&thirds, HALO_SUM, 1, copies);
    for (int i = 0; i < 20; i++)
        assert_near(copies[i], comm->size, 0);
}

static void agrees_on_the_lowest_error(void **state) {
    const Comm *comm = *state;
    Error *mine =
        comm->rank >= comm->size / 2 ? error_input("from %d", comm->rank - comm->size / 2) : NULL;
    assert_fails(comm_agree(comm, mine), ERROR_INPUT, "from 0");
    assert_ok(comm_agree(comm, NULL));
}

int main(void) {
    threads_set_count(3);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transposes),
        cmocka_unit_test(multiplies_every_shape),
        cmocka_unit_test(applies_to_vectors),
        cmocka_unit_test(drops_noise),
        cmocka_unit_test(takes_subsets_of_halos),
        cmocka_unit_test(agrees_on_the_lowest_error),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
