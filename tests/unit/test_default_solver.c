/* The default solver on awkward domains, and every way in which it stops. */
#include <cblas.h>
#include <float.h>
#include <pthread.h>
#include <string.h>

#include "base/threads.h"
#include "support/check.h"
#include "support/scenario.h"

typedef struct {
    LinearSystem system;
    double *x;
    SolveResult result;
    Warnings warnings;
} Run;

/* Flow along x through a box of these cubes and sides. */
static LinearSystem duct(Pool *pool, Box box, Discretization disc) {
    Scenario scenario = {.whole = scenario_box(pool, box, 0),
                         .disc = disc,
                         .conditions = {assign("xmin", CONDITION_MEAN_SPEED, 1),
                                        assign("xmax", CONDITION_OUTFLOW, 0)}};
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &scenario, &outcome));
    return *discrete_system(outcome->discrete);
}

static LinearSystem plain_duct(Pool *pool, Discretization disc) {
    return duct(pool, (Box){.dim = 2, .cubes = {40, 20}, .high = {2, 1}}, disc);
}

static Run *solve(Pool *pool, LinearSystem system, SolverSettings settings) {
    Run *run = pool_zeros(pool, 1, sizeof *run);
    run->system = system;
    assert_ok(system_solve(pool, &run->system, settings, warnings_start(&run->warnings), &run->x,
                           &run->result));
    return run;
}

/* One entry at a time, with none of the solver's code. */
static double relative_residual(const Run *run) {
    SCRATCH(pool);
    const Saddle *k = &run->system.k;
    size_t d = saddle_components(k), p = saddle_velocity_size(k), size = saddle_size(k);
    double *r = pool_copy(pool, run->system.rhs, size, sizeof *r), top = 0, bottom = 0;
    for (size_t i = 0; i < p; i++)
        for (int64_t e = k->a.start[i / d]; e < k->a.start[i / d + 1]; e++)
            r[i] -= k->a.value[e] * run->x[k->a.column[e] * d + i % d];
    for (int32_t i = 0; i < k->b.rows; i++)
        for (size_t v = k->b.start[i] * d; v < k->b.start[i + 1] * d; v++) {
            size_t j = k->b.column[v / d] * d + v % d;
            r[p + i] -= k->b.value[v] * run->x[j];
            r[j] -= k->b.value[v] * run->x[p + i];
        }
    for (size_t i = 0; i < size; i++) {
        top += r[i] * r[i];
        bottom += run->system.rhs[i] * run->system.rhs[i];
    }
    return sqrt(top / bottom);
}

static void assert_solved_alone(const Run *run) {
    assert_int_equal(run->result.stop, STOP_CONVERGED);
    assert_in_range(run->result.iterations, 1, 30);
    assert_false(run->result.fell_back);
    assert_true(relative_residual(run) <= 1e-10);
}

static void reports_the_true_residual(void **state) {
    (void)state;
    for (Discretization disc = DISC_TH; disc <= DISC_ISO; disc++) {
        SCRATCH(pool);
        const Run *run = solve(pool, plain_duct(pool, disc), (SolverSettings){0});
        assert_solved_alone(run);
        assert_near(run->result.residual, relative_residual(run), 1e-13);
        assert_true(run->result.level_count >= 3);
    }
}

static void copes_with_long_thin_and_stretched_domains(void **state) {
    (void)state;
    static const Box boxes[] = {
        {.dim = 2, .cubes = {600, 1}, .high = {600, 1}},
        {.dim = 2, .cubes = {24, 24}, .high = {100, 1}},
        {.dim = 2, .cubes = {24, 24}, .high = {1, 100}},
        {.dim = 3, .cubes = {100, 2, 2}, .high = {50, 1, 1}},
        {.dim = 3, .cubes = {7, 7, 7}, .high = {100, 1, 1}},
        {.dim = 3, .cubes = {7, 7, 7}, .high = {1, 1, 0.01}},
        {.dim = 3, .cubes = {12, 12, 3}, .high = {1, 1, 0.01}},
    };
    for (int k = 0; k < LENGTH(boxes); k++) {
        SCRATCH(pool);
        assert_solved_alone(solve(pool, duct(pool, boxes[k], DISC_TH), (SolverSettings){0}));
    }
}

/* The pressure is so far above the load that its rounding alone leaves over 1e-10. */
static void converges_as_far_as_a_huge_pressure_allows(void **state) {
    (void)state;
    SCRATCH(pool);
    Box slit = {.dim = 2, .cubes = {3000, 2}, .high = {3e4, 1}};
    const Run *run = solve(pool, duct(pool, slit, DISC_TH), (SolverSettings){0});
    assert_int_equal(run->result.stop, STOP_CONVERGED);
    assert_false(run->result.fell_back);
    assert_in_range(run->result.iterations, 17, 21);
    assert_true(relative_residual(run) > 1e-10 && relative_residual(run) < 1e-7);
}

static void swirl(const double x[3], double *value) {
    value[0] = sin(x[1]);
    value[1] = x[0] * x[0];
}

/* More pieces than the coarsest level may have unknowns, each with its own constant pressure. */
static void copes_with_many_closed_pieces(void **state) {
    (void)state;
    SCRATCH(pool);
    Mesh one = scenario_unit_box(pool, 2, 3, 0.2);
    Scenario scenario = {.whole = scenario_copies(pool, &one, 250),
                         .force = scenario_field(swirl, "swirl")};
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &scenario, &outcome));
    assert_solved_alone(solve(pool, *discrete_system(outcome->discrete), (SolverSettings){0}));
}

static void gives_the_same_bits_twice(void **state) {
    (void)state;
    SCRATCH(pool);
    int threads = threads_count();
    threads_set_count(5);
    Box box = {.dim = 3, .cubes = {12, 7, 7}, .high = {2, 1, 1}};
    const Run *first = solve(pool, duct(pool, box, DISC_TH), (SolverSettings){0});
    const Run *second = solve(pool, duct(pool, box, DISC_TH), (SolverSettings){0});
    threads_set_count(threads);
    assert_solved_alone(first);
    assert_memory_equal(first->x, second->x, saddle_size(&first->system.k) * sizeof(double));
}

static void *solve_on_a_thread(void *context) {
    SCRATCH(pool);
    Run *run = context;
    double *x;
    Error *error = system_solve(pool, &run->system, (SolverSettings){0}, NULL, &x, &run->result);
    if (!error)
        memcpy(run->x, x, saddle_size(&run->system.k) * sizeof *x);
    return error;
}

static void two_solvers_run_at_once_and_leave_the_process_as_it_was(void **state) {
    (void)state;
    SCRATCH(pool);
    int team = threads_count(), blas_threads = openblas_get_num_threads();
    const Run *alone[] = {solve(pool, plain_duct(pool, DISC_TH), (SolverSettings){0}),
                          solve(pool, plain_duct(pool, DISC_SV), (SolverSettings){0})};
    Run together[2];
    pthread_t threads[2];
    for (int k = 0; k < 2; k++) {
        together[k] = (Run){.system = alone[k]->system};
        together[k].x = pool_zeros(pool, saddle_size(&alone[k]->system.k), sizeof(double));
        assert_int_equal(pthread_create(&threads[k], NULL, solve_on_a_thread, &together[k]), 0);
    }
    for (int k = 0; k < 2; k++) {
        void *error;
        pthread_join(threads[k], &error);
        assert_ok(error);
        assert_true(relative_residual(&together[k]) <= 1e-10);
    }
    assert_int_equal(threads_count(), team);
    assert_int_equal(openblas_get_num_threads(), blas_threads);
    volatile float least = FLT_MIN;
    assert_true(least / 2 > 0); /* denormals are not flushed */
}

static void restarts(void **state) {
    (void)state;
    SCRATCH(pool);
    assert_solved_alone(solve(pool, plain_duct(pool, DISC_TH), (SolverSettings){.restart = 4}));
}

static void moves_to_a_sturdier_method_and_says_so(void **state) {
    (void)state;
    SCRATCH(pool);
    const Run *run = solve(pool, plain_duct(pool, DISC_TH), (SolverSettings){.omega = 3});
    assert_int_equal(run->result.stop, STOP_CONVERGED);
    assert_true(run->result.fell_back);
    assert_non_null(strstr(run->warnings.text, "sturdier"));
    assert_true(relative_residual(run) <= 1e-10);
}

static void names_why_it_stopped(void **state) {
    (void)state;
    SCRATCH(pool);
    LinearSystem system = plain_duct(pool, DISC_TH);
    const Run *run = solve(pool, system, (SolverSettings){.max_iterations = 3});
    assert_int_equal(run->result.stop, STOP_ITERATION_LIMIT);
    assert_int_equal(run->result.iterations, 3);

    run = solve(pool, system, (SolverSettings){.rtol = 1e-19});
    assert_int_equal(run->result.stop, STOP_STAGNATION);
    assert_false(run->result.fell_back);

    system.k.a.value[100] = NAN;
    assert_int_equal(solve(pool, system, (SolverSettings){0})->result.stop, STOP_NOT_FINITE);
}

/* A source in a pressure that no velocity sees: no preconditioner can do anything about it. */
static void names_a_breakdown(void **state) {
    (void)state;
    SCRATCH(pool);
    LinearSystem system = duct(pool, (Box){.dim = 2, .cubes = {3, 3}, .high = {1, 1}}, DISC_TH);
    memset(system.k.b.value, 0, system.k.b.start[1] * 2 * sizeof(double));
    double *rhs = pool_zeros(pool, saddle_size(&system.k), sizeof *rhs);
    rhs[saddle_velocity_size(&system.k)] = 1;
    system.rhs = rhs;
    assert_int_equal(
        solve(pool, system, (SolverSettings){.solver = "ho-amg", .relax = "uzawa"})->result.stop,
        STOP_BREAKDOWN);
}

static double stiffening(void *context, int thread, const double x[3], double shear) {
    (void)thread, (void)shear;
    return pow(*(const double *)context, x[0]);
}

static LinearSystem square_of_contrast(Pool *pool, double contrast) {
    const ViscosityLaw law = {stiffening, pool_copy(pool, &contrast, 1, sizeof contrast)};
    Scenario scenario = {.whole = scenario_unit_box(pool, 2, 128, 0),
                         .laws = pool_copy(pool, &law, 1, sizeof law),
                         .force = scenario_field(swirl, "swirl")};
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &scenario, &outcome));
    return *discrete_system(outcome->discrete);
}

static SolveResult solve_updated(Pool *pool, Solver *solver, const LinearSystem *system) {
    SolveResult result;
    double *x = pool_zeros(pool, saddle_size(&system->k), sizeof *x);
    assert_ok(solver_update(solver, system));
    assert_ok(solver_solve(pool, solver, (SolveRequest){0}, x, &result));
    assert_int_equal(result.stop, STOP_CONVERGED);
    return result;
}

/* A hierarchy with rotations ends sooner, and a kept one has no guides with which to go on. */
static void keeps_its_rotations_when_the_contrast_falls_a_little(void **state) {
    (void)state;
    SCRATCH(pool);
    SOLVER(solver);
    const LinearSystem high = square_of_contrast(pool, 1400), low = square_of_contrast(pool, 700);
    assert_near(high.viscosity_contrast, pow(1400, 1 - 2.0 / 384), 0.1); /* between centroids */
    const SolveResult plain =
        solve(pool, square_of_contrast(pool, 40), (SolverSettings){0})->result;
    assert_ok(solver_create(&high, &(SolverSettings){0}, NULL, &solver));
    const SolveResult first = solve_updated(pool, solver, &high);
    const SolveResult kept = solve_updated(pool, solver, &low);
    assert_true(first.levels[1].velocities > 1.8 * plain.levels[1].velocities);
    assert_true(first.levels[first.level_count - 1].velocities > 2 * 200);
    assert_int_equal(kept.level_count, first.level_count);
    assert_int_equal(kept.levels[1].velocities, first.levels[1].velocities);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reports_the_true_residual),
        cmocka_unit_test(copes_with_long_thin_and_stretched_domains),
        cmocka_unit_test(converges_as_far_as_a_huge_pressure_allows),
        cmocka_unit_test(copes_with_many_closed_pieces),
        cmocka_unit_test(gives_the_same_bits_twice),
        cmocka_unit_test(two_solvers_run_at_once_and_leave_the_process_as_it_was),
        cmocka_unit_test(restarts),
        cmocka_unit_test(moves_to_a_sturdier_method_and_says_so),
        cmocka_unit_test(names_why_it_stopped),
        cmocka_unit_test(names_a_breakdown),
        cmocka_unit_test(keeps_its_rotations_when_the_contrast_falls_a_little),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
