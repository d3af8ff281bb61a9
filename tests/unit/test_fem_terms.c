/* The matrices against the residual, which is computed without them: Picard's system must give the
 * same residual, and Newton's its derivative. Every kind of term meets every other here. */
#include <string.h>

#include "fem/nonlinear.h"
#include "mesh/check/build.h"
#include "mesh/groups.h"
#include "sparse/dense.h"
#include "sparse/projector.h"
#include "support/check.h"
#include "support/curved_mesh.h"
#include "support/scenario.h"
#include "support/world.h"

static double thinning(void *context, int thread, const double x[3], double shear) {
    (void)context, (void)thread;
    return (2 + sin(x[0] + 2 * x[1] - x[2])) * (0.1 + pow(1 + shear * shear / 9, -0.3));
}

static double graded(void *context, int thread, const double x[3], double shear) {
    (void)shear;
    return thinning(context, thread, x, 0);
}

static const ViscosityLaw THINNING = {thinning, .depends_on_shear = true};
static const ViscosityLaw GRADED = {.evaluate = graded};

static void swirl(const double x[3], double *value) {
    value[0] = cos(x[1]);
    value[1] = x[0] - x[2];
}

/* A quarter of a ring, turned so that no side follows an axis. */
static void warp_askew(double x[3]) {
    warp_to_ring(x);
    const double along = x[0], across = x[1];
    x[0] = 0.8 * along - 0.6 * across;
    x[1] = 0.6 * along + 0.8 * across;
}

static Assignment resistance(const char *group) {
    return (Assignment){group, {CONDITION_RESISTANCE, 0.3, .resistance = 5}};
}

static Scenario posed_ring(Pool *pool, const Comm *comm, int dim, int variant) {
    const Box box = {dim, {3, 4, 2}, .high = {1, 1, 1}};
    const MeshArrays arrays = warped_arrays(pool, &box, warp_askew, 2, EVERYWHERE);
    const Assignment variants[2][6] = {
        {assign("xmin", CONDITION_SLIP, 0.4), assign_field("xmax", CONDITION_STRESS, swirl),
         assign("ymin", CONDITION_FLOW, 1), resistance("ymax"),
         assign("zmin", CONDITION_SYMMETRY, 0), assign("zmax", CONDITION_SLIP, INFINITY)},
        {assign_field("xmin", CONDITION_VELOCITY, swirl), assign("xmax", CONDITION_PRESSURE, 2),
         assign_field("ymin", CONDITION_TRACTION, swirl), assign("ymax", CONDITION_OUTFLOW, 0),
         assign("zmin", CONDITION_PERIODIC, 0), assign("zmax", CONDITION_PERIODIC, 0)},
    };
    Scenario scenario = {.viscosity = 0.7, .force = scenario_field(swirl, "f"), .comm = comm};
    assert_ok(mesh_build(pool, &arrays, NULL, &scenario.whole));
    memcpy(scenario.conditions, variants[variant], 2 * (size_t)dim * sizeof(Assignment));
    for (int side = 4; side < 2 * dim; side++)
        scenario.conditions[side].condition.partner =
            mesh_find_group(&scenario.whole, side == 4 ? "zmax" : "zmin");
    return scenario;
}

static const Discrete *pose_fluid(Pool *pool, const Scenario *scenario, const ViscosityLaw *law,
                                  double density) {
    Scenario fluid = *scenario;
    fluid.laws = law;
    fluid.density = density;
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &fluid, &outcome));
    return outcome->discrete;
}

static double *new_vector(Pool *pool, const LinearSystem *system) {
    return pool_zeros(pool, saddle_size(&system->k), sizeof(double));
}

/* Random, but along the directions that slip walls leave free. */
static double *random_state(Pool *pool, const LinearSystem *system, uint64_t seed) {
    double *x = new_vector(pool, system);
    seed += 100 * (uint64_t)system_comm(system)->rank;
    for (size_t i = 0; i < saddle_size(&system->k); i++)
        x[i] = random_real(&seed);
    projector_apply(&system->k.projector, x);
    return x;
}

/* Asserts that the residual's central difference along a direction is minus the system's product.
 */
static void check_derivative(const NonlinearSystem *equations, double share, Linearization how,
                             double step, double tolerance) {
    SCRATCH(pool);
    const LinearSystem *start = equations->start;
    const size_t size = saddle_size(&start->k);
    const double *x = random_state(pool, start, 1), *direction = random_state(pool, start, 2);
    LinearSystem system;
    double *moved = new_vector(pool, start), *r = new_vector(pool, start);
    double *miss = new_vector(pool, start);
    assert_ok(equations->linearize(equations->source, pool, share, x, how, &system));
    assert_ok(system_residual(&system, NULL, direction, miss));
    const double scale = dense_norm(system_comm(start), size, miss);
    for (int sign = -1; sign <= 1; sign += 2) {
        for (size_t i = 0; i < size; i++)
            moved[i] = x[i] + sign * step * direction[i];
        assert_ok(equations->residual(equations->source, share, moved, r));
        for (size_t i = 0; i < size; i++)
            miss[i] -= sign * r[i] / (2 * step);
    }
    assert_near(dense_norm(system_comm(start), size, miss) / scale, 0, tolerance);
}

/* Without inertia and thinning, the first guess's system is the whole problem. */
static void check_start(const NonlinearSystem *equations) {
    SCRATCH(pool);
    const LinearSystem *start = equations->start;
    const double *x = random_state(pool, start, 3);
    double *by_matrix = new_vector(pool, start), *by_terms = new_vector(pool, start);
    assert_ok(system_residual(start, start->rhs, x, by_matrix));
    assert_ok(equations->residual(equations->source, 0, x, by_terms));
    for (size_t i = 0; i < saddle_size(&start->k); i++)
        assert_near(by_matrix[i], by_terms[i], 1e-10);
}

static void linear_terms_match_their_residual(void **state) {
    for (int choice = 0; choice < 8; choice++) {
        SCRATCH(pool);
        const Scenario scenario = posed_ring(pool, *state, 2 + choice % 2, choice / 2 % 2);
        const NonlinearSystem equations =
            discrete_nonlinear_system(pose_fluid(pool, &scenario, choice / 4 ? &GRADED : NULL, 1));
        check_start(&equations);
        check_derivative(&equations, 0, LINEARIZE_PICARD, 1, 1e-12);
    }
}

static void newtons_matrix_is_the_derivative(void **state) {
    for (int choice = 0; choice < 12; choice++) {
        SCRATCH(pool);
        const Scenario scenario = posed_ring(pool, *state, 2 + choice % 2, choice / 2 % 2);
        const ViscosityLaw *law = choice / 4 == 0 ? NULL : &THINNING;
        const NonlinearSystem equations =
            discrete_nonlinear_system(pose_fluid(pool, &scenario, law, choice / 4 == 1 ? 0 : 30));
        check_derivative(&equations, 0.8, LINEARIZE_NEWTON, 1e-7, 1e-6);
    }
}

/* With nothing given but loads, the terms at x are Picard's matrix at x times x. */
static void picards_matrix_gives_the_residual(void **state) {
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        Scenario scenario = posed_ring(pool, *state, dim, 0);
        scenario.conditions[2] = assign("ymin", CONDITION_PRESSURE, 3);
        const NonlinearSystem equations =
            discrete_nonlinear_system(pose_fluid(pool, &scenario, &THINNING, 30));
        const LinearSystem *start = equations.start;
        const double *x = random_state(pool, start, 4);
        double *by_matrix = new_vector(pool, start), *by_terms = new_vector(pool, start);
        LinearSystem system;
        assert_ok(equations.linearize(equations.source, pool, 1, x, LINEARIZE_PICARD, &system));
        assert_ok(system_residual(&system, start->rhs, x, by_matrix));
        assert_ok(equations.residual(equations.source, 1, x, by_terms));
        for (size_t i = 0; i < saddle_size(&start->k); i++)
            assert_near(by_matrix[i], by_terms[i], 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_terms_match_their_residual),
        cmocka_unit_test(newtons_matrix_is_the_derivative),
        cmocka_unit_test(picards_matrix_gives_the_residual),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
