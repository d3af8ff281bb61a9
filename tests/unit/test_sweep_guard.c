/* Sweeps converge on any number of ranks, even where Jacobi's method does not. */
#include "sparse/matrix_build.h"
#include "sparse/sliced.h"
#include "sparse/vector.h"
#include "support/check.h"
#include "support/world.h"

enum { ROWS = 40, COMPONENTS = 2 };

/* I plus a matrix of ones: positive definite, and far from diagonally dominant. */
static void coupled_row(const void *context, int32_t i, Row *row) {
    (void)context;
    for (int32_t j = 0; j < ROWS; j++)
        *row_entry(row, j, 1) += 1 + (j == i);
}

static Sliced coupled_matrix(Pool *pool, const Comm *comm) {
    Halo rows = uneven_halo(pool, comm, ROWS), columns;
    int64_t all[ROWS];
    for (int j = 0; j < ROWS; j++)
        all[j] = j;
    assert_ok(halo_with_ghosts(pool, &rows, all, ROWS, &columns));
    Matrix m;
    Sliced sliced;
    assert_ok(
        matrix_build(pool, &(MatrixRecipe){rows.owned, 1, 1, &columns, coupled_row, NULL}, &m));
    assert_ok(sliced_create(pool, &m, COMPONENTS, SLICED_SWEEPS, &sliced));
    return sliced;
}

static void sweeps_converge_across_strong_couplings(void **state) {
    SCRATCH(pool);
    Sliced m = coupled_matrix(pool, *state);
    size_t size = (size_t)m.rows * COMPONENTS;
    float *x, *b;
    assert_ok(vector_new(pool, size, &x));
    assert_ok(vector_new(pool, size, &b));
    for (size_t i = 0; i < size; i++)
        x[i] = 1 + i % COMPONENTS;
    sliced_product(&m, 1, x, NULL, b);
    for (size_t i = 0; i < size; i++)
        assert_near(b[i], (ROWS + 1) * x[i], 1e-4);

    vector_zero(size, x);
    for (int sweep = 0; sweep < 600; sweep++)
        sliced_sweep(&m, (Sweep){.weight = 1.2F}, b, x);
    for (size_t i = 0; i < size; i++)
        assert_near(x[i], 1 + i % COMPONENTS, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(sweeps_converge_across_strong_couplings)};
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
