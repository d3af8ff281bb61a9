/* The condensed Scott-Vogelius system. Runs on any number of ranks. */
#include "support/check.h"
#include "support/scenario.h"
#include "support/world.h"

static double *new_vector(Pool *pool, const Saddle *k) {
    return pool_zeros(pool, saddle_size(k), sizeof(double));
}

static double *product(Pool *pool, const Saddle *k, const double *x) {
    const int components = saddle_components(k);
    const size_t pressures = saddle_velocity_size(k);
    double *y = new_vector(pool, k);
    assert_ok(matrix_add_product(&k->a, components, 1, x, y));
    if (matrix_exists(&k->coupling))
        assert_ok(matrix_add_product(&k->coupling, components, 1, x, y));
    assert_ok(matrix_add_transposed_product(&k->b, components, 1, x + pressures, y));
    assert_ok(matrix_add_product(&k->b, components, 1, x, y + pressures));
    return y;
}

static double *random_state(Pool *pool, const Saddle *k, uint64_t seed) {
    double *x = new_vector(pool, k);
    seed += 1000 * (uint64_t)k->a.columns.comm->rank;
    for (size_t i = 0; i < saddle_size(k); i++)
        x[i] = random_real(&seed);
    return x;
}

static double relative_distance(const Saddle *k, const double *x, const double *reference) {
    double squares[2] = {0};
    for (size_t i = 0; i < saddle_size(k); i++) {
        squares[0] += (x[i] - reference[i]) * (x[i] - reference[i]);
        squares[1] += reference[i] * reference[i];
    }
    comm_sum(k->a.columns.comm, squares, 2);
    return sqrt(squares[0] / squares[1]);
}

/* Any small x and any right-hand side expand to a state whose interior equations hold. So that
 * state solves the full system for its own product b, and then x must solve the small one for b. */
static void check_round_trip(const Comm *comm, Mesh mesh, double tolerance) {
    SCRATCH(pool);
    Scenario scenario = {
        mesh, DISC_SV, .comm = comm,
        .conditions = {assign("xmin", CONDITION_FLOW, 1), assign("xmax", CONDITION_OUTFLOW, 0)}};
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &scenario, &outcome));
    const LinearSystem *full = discrete_system(outcome->discrete);
    Condensation c;
    assert_ok(full->condense(full->source, pool, &c));
    const Saddle *small = &c.system.k;
    assert_int_equal(halo_global_size(&full->k.a.columns) - 4 * mesh.cell_count,
                     halo_global_size(&small->a.columns));

    const double *small_x = random_state(pool, small, 1);
    double *x = new_vector(pool, &full->k), *again = new_vector(pool, &full->k);
    double *small_rhs = new_vector(pool, small);
    c.expand(c.source, product(pool, &full->k, random_state(pool, &full->k, 2)), small_x, x);
    const double *rhs = product(pool, &full->k, x);
    c.reduce(c.source, rhs, small_rhs);
    assert_near(relative_distance(small, small_rhs, product(pool, small, small_x)), 0, tolerance);
    c.expand(c.source, rhs, small_x, again);
    assert_near(relative_distance(&full->k, product(pool, &full->k, again), rhs), 0, tolerance);
}

static void is_exact_for_any_right_hand_side(void **state) {
    SCRATCH(pool);
    check_round_trip(*state, scenario_unit_box(pool, 2, 5, 0.25), 1e-14);
    check_round_trip(*state, scenario_unit_box(pool, 2, 1, 0), 1e-14);
}

static void is_exact_far_from_the_origin(void **state) {
    SCRATCH(pool);
    Box box = {2, {5, 5}, {1e7, -1e7}, .high = {1e7 + 1, 1 - 1e7}};
    check_round_trip(*state, scenario_box(pool, box, 0.25), 1e-14);
}

static void is_accurate_on_graded_and_stretched_cells(void **state) {
    SCRATCH(pool);
    Mesh mesh = scenario_unit_box(pool, 2, 8, 0);
    for (int32_t i = 0; i < 2 * mesh.vertex_count; i++)
        mesh.coordinates[i] = pow(mesh.coordinates[i], 3); /* aspect ratios up to 169 */
    check_round_trip(*state, mesh, 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(is_exact_for_any_right_hand_side),
        cmocka_unit_test(is_exact_far_from_the_origin),
        cmocka_unit_test(is_accurate_on_graded_and_stretched_cells),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
