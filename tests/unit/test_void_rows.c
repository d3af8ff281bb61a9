/* Which rows of a Galerkin product are made zero. */
#include "solver/coarsening/void_rows.h"
#include "sparse/matrix_build.h"
#include "support/check.h"

static void pair_row(const void *context, int32_t i, Row *row) {
    const double *values = context;
    for (int32_t j = 0; j < 2; j++)
        *row_entry(row, j, 1) = values[2 * i + j];
}

static Matrix two_by_two(Pool *pool, const double values[4]) {
    Halo columns;
    Matrix m;
    assert_ok(halo_create(pool, comm_self(), 2, &columns));
    assert_ok(matrix_build(pool, &(MatrixRecipe){2, 1, 1, &columns, pair_row, values}, &m));
    return m;
}

/* The first coarse row sums the two fine ones, and its first entry is that row times (1, 1). The
 * second row is the second fine one, which is never void. */
static double first_coarse_entry(const double fine_values[4]) {
    SCRATCH(pool);
    const Matrix fine = two_by_two(pool, fine_values);
    const Matrix r = two_by_two(pool, (double[]){1, 1, 0, 1});
    const Matrix p = two_by_two(pool, (double[]){1, 0, 1, 0});
    Matrix coarse;
    double product[2] = {0};
    assert_ok(matrix_triple_product(pool, &r, &fine, &p, &coarse));
    assert_ok(zero_void_rows(&fine, &r, &coarse));
    assert_ok(matrix_add_product(&coarse, 1, 1, (double[]){1, 0}, product));
    assert_near(product[1], fine_values[2] + fine_values[3], 0);
    return product[0];
}

static void a_row_that_cancels_to_rounding_goes(void **state) {
    (void)state;
    assert_near(first_coarse_entry((double[]){-1 + 1e-13, -2, 1, 2}), 0, 0);
}

static void a_row_that_the_restriction_makes_small_stays(void **state) {
    (void)state;
    assert_near(first_coarse_entry((double[]){-1 + 1e-6, -2, 1, 2}), 1e-6, 1e-15);
}

static void a_row_that_the_prolongation_misses_goes(void **state) {
    (void)state;
    assert_near(first_coarse_entry((double[]){1e-6, -3, 1, 2}), 0, 0);
    assert_near(first_coarse_entry((double[]){0.1, -3, 1, 2}), 0.1, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_row_that_cancels_to_rounding_goes),
        cmocka_unit_test(a_row_that_the_restriction_makes_small_stays),
        cmocka_unit_test(a_row_that_the_prolongation_misses_goes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
