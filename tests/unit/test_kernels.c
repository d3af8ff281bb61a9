/* Every set of tuned kernels against plain twins. Also runs under mpirun. */
#include "sparse/dense.h"
#include "sparse/kernels/kernels.h"
#include "sparse/matrix_build.h"
#include "sparse/matrix_combine.h"
#include "sparse/mixed.h"
#include "sparse/projector.h"
#include "sparse/sliced.h"
#include "sparse/vector.h"
#include "support/check.h"
#include "support/world.h"

/* Rounds `x` in place too, so that both hold the same numbers. */
static float *rounded(Pool *pool, double *x, size_t size) {
    float *copy;
    assert_ok(vector_new(pool, size, &copy));
    for (size_t i = 0; i < size; i++)
        x[i] = copy[i] = (float)x[i];
    return copy;
}

static void check_product(const Comm *comm, const RandomMatrix *random, int components) {
    SCRATCH(pool);
    Matrix m = random_matrix(pool, comm, random);
    Sliced sliced;
    BlockShape shape = block_shape(m.block_rows, m.block_columns, components);
    assert_ok(sliced_create(pool, &m, components, random->definite ? SLICED_SWEEPS : SLICED_PLAIN,
                            &sliced));
    size_t size = (size_t)m.rows * shape.per_row;
    double *x = random_vector(pool, comm, random->columns, shape.per_column, 1);
    double *base = random_vector(pool, comm, random->rows, shape.per_row, 2);
    float *x32 = rounded(pool, x, (size_t)m.columns.owned * shape.per_column);
    float *base32 = rounded(pool, base, size);
    double *twin = pool_zeros(pool, size, sizeof *twin);
    assert_ok(matrix_add_product(&m, components, 1, x, twin));

    for (int set = 0; kernels_available(set); set++) {
        kernels_select(kernels_available(set));
        float *y = rounded(pool, base, size), *alone = rounded(pool, base, size);
        double *added = pool_copy(pool, base, size, sizeof *base);
        double *exact = pool_copy(pool, base, size, sizeof *base);
        sliced_product(&sliced, -2, x32, y, y);
        sliced_product(&sliced, 1, x32, NULL, alone);
        for (size_t i = 0; i < size; i++) {
            assert_near(y[i], base32[i] - 2 * twin[i], 1e-5 * (1 + fabs(twin[i])));
            assert_near(alone[i], twin[i], 1e-5 * (1 + fabs(twin[i])));
        }
        assert_ok(mixed_product(&m, components, -2, x32, true, added));
        assert_ok(mixed_product(&m, components, 1, x32, false, exact));
        for (size_t i = 0; i < size; i++) {
            assert_near(added[i], base[i] - 2 * twin[i], 1e-12);
            assert_near(exact[i], twin[i], 1e-12);
        }
    }
}

static void products_match(void **state) {
    for (int d = 1; d <= 3; d++) {
        check_product(*state, &(RandomMatrix){1203, 301, 1, 1, d, 14, false}, d);
        check_product(*state, &(RandomMatrix){203, 301, 1, d, d, 100, false}, 1);
        check_product(*state, &(RandomMatrix){203, 101, d, 1, d, 9, false}, 1);
        check_product(*state, &(RandomMatrix){701, 701, 1, 1, d, 20, true}, d);
        check_product(*state, &(RandomMatrix){403, 301, d, d, d, 4, false}, 1);
    }
}

static void check_pair(const Comm *comm, const RandomMatrix *random) {
    SCRATCH(pool);
    Matrix m = random_matrix(pool, comm, random);
    MixedPair pair;
    assert_ok(mixed_pair_create(pool, &m, &pair));
    assert_true(comm->size > 1 || pair.parts > 1);
    size_t size = (size_t)m.columns.owned * m.block_columns;
    double *u = random_vector(pool, comm, random->columns, m.block_columns, 1);
    double *p = random_vector(pool, comm, random->rows, 1, 2);
    const float *u32 = rounded(pool, u, size), *p32 = rounded(pool, p, m.rows);
    double *row_twin = pool_zeros(pool, m.rows, sizeof *p);
    double *column_twin = pool_copy(pool, u, size, sizeof *u);
    assert_ok(matrix_add_product(&m, 1, 1, u, row_twin));
    assert_ok(matrix_add_transposed_product(&m, 1, 1, p, column_twin));
    for (int set = 0; kernels_available(set); set++) {
        kernels_select(kernels_available(set));
        double *of_rows = pool_copy(pool, p, m.rows, sizeof *p);
        double *of_columns = pool_copy(pool, u, size, sizeof *u);
        assert_ok(mixed_pair_products(&pair, u32, p32, of_rows, of_columns));
        for (int32_t i = 0; i < m.rows; i++)
            assert_near(of_rows[i], row_twin[i], 1e-12);
        for (size_t i = 0; i < size; i++)
            assert_near(of_columns[i], column_twin[i], 1e-12);
    }
}

static void pairs_match(void **state) {
    for (int d = 1; d <= 3; d++)
        check_pair(*state, &(RandomMatrix){3003, 701, 1, d, d, 100, false});
}

/* Solves for the components of row i, by iterating on its diagonal block. */
static void relax_row(const Matrix *m, int32_t i, int d, double weight, const double *b,
                      double *x) {
    double rest[3], block[3][3] = {{0}}, step[3] = {0};
    for (int c = 0; c < d; c++) {
        rest[c] = b[i * d + c];
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            for (int k = 0; k < d; k++) {
                double value =
                    m->block_rows == 1 ? (c == k) * m->value[e] : m->value[(e * d + c) * d + k];
                rest[c] -= value * x[m->column[e] * d + k];
                block[c][k] += m->column[e] == i ? value : 0;
            }
    }
    for (int turn = 0; turn < 30 * d; turn++) {
        const double *row = block[turn % d];
        step[turn % d] +=
            (rest[turn % d] - row[0] * step[0] - row[1] * step[1] - row[2] * step[2]) /
            row[turn % d];
    }
    for (int c = 0; c < d; c++)
        x[i * d + c] += weight * step[c];
}

/* One row at a time, in the order that the slices list. `x` has room for the ghosts. */
static void plain_sweep(const Matrix *m, const Matrix *projector, const Sliced *order, int d,
                        Sweep how, const double *b, double *x) {
    SCRATCH(pool);
    int32_t *rows = pool_alloc(pool, m->rows, sizeof *rows), count = 0;
    for (int stage = 0; stage < order->stages; stage++)
        for (int part = 0; part < order->parts; part++) {
            const int32_t *first = &order->first_slice[part * order->stages + stage];
            for (int32_t k = first[0] * SLICE_ROWS; k < first[1] * SLICE_ROWS; k++)
                if (k % SLICE_ROWS == 0 || order->row[k] != order->row[k - k % SLICE_ROWS])
                    rows[count++] = order->row[k] / d; /* and not a repeat that fills a slice */
        }
    assert_int_equal(count, m->rows);
    halo_update(&m->columns, d * sizeof *x, x);
    for (int32_t k = 0; k < count; k++) {
        relax_row(m, rows[how.backward ? count - 1 - k : k], d, how.weight, b, x);
        if (projector)
            projector_apply(projector, x);
    }
}

static void check_sweeps(const Matrix *m, const Matrix *projector, int d, double tolerance) {
    static const Sweep sweeps[] = {{1, false}, {1.25F, false}, {1, true}};
    SCRATCH(pool);
    const Comm *comm = m->columns.comm;
    Sliced sliced;
    assert_ok(sliced_create(pool, m, d, SLICED_SWEEPS, &sliced));
    if (projector)
        assert_ok(sliced_hold(pool, projector, &sliced));
    assert_true(comm->size > 1 || sliced.stages > 1);
    size_t size = (size_t)m->rows * d;
    for (int set = 0; kernels_available(set); set++) {
        kernels_select(kernels_available(set));
        double *b = random_vector(pool, comm, (int)halo_global_size(&m->columns), d, 3);
        double *x = pool_zeros(pool, (size_t)halo_size(&m->columns) * d, sizeof *x);
        float *b32 = rounded(pool, b, size), *x32 = rounded(pool, x, size);
        for (int s = 0; s < LENGTH(sweeps); s++) {
            plain_sweep(m, projector, &sliced, d, sweeps[s], b, x);
            sliced_sweep(&sliced, sweeps[s], b32, x32);
            for (size_t i = 0; i < size; i++) {
                assert_near(x32[i], x[i], tolerance);
                assert_near(b32[i], b[i], 0);
            }
        }
    }
}

static void sweeps_are_gauss_seidel(void **state) {
    SCRATCH(pool);
    Matrix scalar = random_matrix(pool, *state, &(RandomMatrix){1100, 1100, 1, 1, 5, 40, true});
    for (int d = 1; d <= 3; d++)
        check_sweeps(&scalar, NULL, d, 2e-8);
    for (int d = 2; d <= 3; d++) {
        Matrix coupling =
            random_matrix(pool, *state, &(RandomMatrix){1100, 1100, d, d, 5, 40, true});
        Matrix blocks;
        assert_ok(matrix_sum(pool, &scalar, &coupling, NULL, &blocks));
        check_sweeps(&blocks, NULL, d, 2e-6); /* the inverses of the blocks are shifted a little */
    }
}

/* Holds every third node along a direction of its own. */
static void projector_row(const void *context, int32_t i, Row *row) {
    const int d = *(const int *)context;
    const double normal[3] = {cos(i) * (d == 2 ? 1 : 0.6), sin(i) * (d == 2 ? 1 : 0.6), 0.8};
    for (int k = 0; k < d * d && i % 3 == 0; k++)
        row_entry(row, i, d * d)[k] = (k / d == k % d) - normal[k / d] * normal[k % d];
}

static Matrix some_projector(Pool *pool, const Matrix *m, int d) {
    Halo nodes;
    Matrix projector;
    assert_ok(halo_create(pool, m->columns.comm, m->rows, &nodes));
    assert_ok(
        matrix_build(pool, &(MatrixRecipe){m->rows, d, d, &nodes, projector_row, &d}, &projector));
    return projector;
}

static void held_rows_move_in_their_free_directions(void **state) {
    SCRATCH(pool);
    Matrix m = random_matrix(pool, *state, &(RandomMatrix){1100, 1100, 1, 1, 5, 40, true});
    for (int d = 2; d <= 3; d++) {
        const Matrix projector = some_projector(pool, &m, d);
        check_sweeps(&m, &projector, d, 2e-8);
    }
}

/* The written-out A against Pi (a + C) Pi x + (I - Pi) diag(a) x, one factor at a time. */
static void check_held_coupling(const Comm *comm, int d) {
    enum { NODES = 403 };
    SCRATCH(pool);
    Saddle k = {.a = random_matrix(pool, comm, &(RandomMatrix){NODES, NODES, 1, 1, 5, 40, true}),
                .coupling =
                    random_matrix(pool, comm, &(RandomMatrix){NODES, NODES, d, d, 6, 300, false})};
    k.projector = some_projector(pool, &k.a, d);
    const size_t size = (size_t)k.a.rows * d;
    const double *x = random_vector(pool, comm, NODES, d, 1);
    double *free = pool_copy(pool, x, size, sizeof *x), *twin = pool_zeros(pool, size, sizeof *x);
    double *diagonal = pool_zeros(pool, k.a.rows, sizeof *x),
           *y = pool_zeros(pool, size, sizeof *x);
    matrix_diagonal(&k.a, diagonal);
    projector_apply(&k.projector, free);
    assert_ok(matrix_add_product(&k.a, d, 1, free, twin));
    assert_ok(matrix_add_product(&k.coupling, d, 1, free, twin));
    projector_apply(&k.projector, twin);

    assert_ok(projector_couple(pool, &k));
    assert_ok(matrix_add_product(&k.a, d, 1, x, y));
    assert_ok(matrix_add_product(&k.coupling, d, 1, x, y));
    for (size_t i = 0; i < size; i++)
        assert_near(y[i], twin[i] + diagonal[i / d] * (x[i] - free[i]), 1e-12);
}

static void the_coupling_holds_what_the_projector_does(void **state) {
    for (int d = 2; d <= 3; d++)
        check_held_coupling(*state, d);
}

static void check_dense_passes(const Comm *comm) {
    enum { COUNT = 6, TOTAL = 20011 };
    SCRATCH(pool);
    size_t size = uneven_halo(pool, comm, TOTAL).owned;
    double *v[COUNT], c[COUNT], products[COUNT], twin[COUNT + 1] = {0};
    float *z[COUNT];
    for (int k = 0; k < COUNT; k++) {
        v[k] = random_vector(pool, comm, TOTAL, 1, k);
        z[k] = rounded(pool, v[k], size);
        c[k] = k - 2.5;
    }
    double *w = random_vector(pool, comm, TOTAL, 1, COUNT);
    double *old = pool_copy(pool, w, size, sizeof *w), *x = pool_copy(pool, w, size, sizeof *w);
    float *copy = pool_zeros(pool, size, sizeof *copy);
    assert_ok(dense_dots(comm, size, COUNT, v, w, products));
    double norm = dense_subtract(comm, size, COUNT, v, c, 0.5, w, copy);
    dense_add_floats(size, COUNT, z, c, x);
    for (size_t i = 0; i < size; i++) {
        double sum = 0;
        for (int k = 0; k < COUNT; k++) {
            sum += c[k] * v[k][i];
            twin[k] += v[k][i] * old[i];
        }
        assert_near(w[i], 0.5 * (old[i] - sum), 1e-14);
        assert_near(copy[i], (float)w[i], 0);
        assert_near(x[i], old[i] + sum, 1e-14);
        twin[COUNT] += w[i] * w[i];
    }
    comm_sum(comm, twin, COUNT + 1);
    for (int k = 0; k < COUNT; k++)
        assert_near(products[k], twin[k], 1e-10);
    assert_near(norm, sqrt(twin[COUNT]), 1e-10);
    assert_near(dense_norm(comm, size, w), norm, 1e-10);
    assert_near(floats_dot(comm, size, copy, copy), norm * norm, 1e-3);
}

static void dense_passes_match(void **state) {
    for (int set = 0; kernels_available(set); set++) {
        kernels_select(kernels_available(set));
        check_dense_passes(*state);
    }
}

int main(void) {
    threads_set_count(3);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_match),
        cmocka_unit_test(pairs_match),
        cmocka_unit_test(sweeps_are_gauss_seidel),
        cmocka_unit_test(held_rows_move_in_their_free_directions),
        cmocka_unit_test(the_coupling_holds_what_the_projector_does),
        cmocka_unit_test(dense_passes_match),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
