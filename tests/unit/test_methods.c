/* A small run of each of the paper's methods, with a bound on its count; their defaults and their
 * refusals. Runs on any number of ranks, and then leaves Vanka out. */
#include "apps/solver_flags.h"
#include "base/threads.h"
#include "solver/methods.h"
#include "support/check.h"
#include "support/scenario.h"
#include "support/world.h"

typedef struct {
    SolverSettings settings;
    int bound;
} Trial;

static const LinearSystem *pose(Pool *pool, Scenario scenario) {
    Outcome *outcome;
    assert_ok(scenario_pose(pool, &scenario, &outcome));
    return discrete_system(outcome->discrete);
}

static const LinearSystem *duct(Pool *pool, const Comm *comm, int dim, Discretization disc, int n) {
    return pose(pool, (Scenario){scenario_unit_box(pool, dim, n, 0.1), disc, .comm = comm,
                                 .conditions = {assign("xmin", CONDITION_FLOW, 1),
                                                assign("xmax", CONDITION_OUTFLOW, 0)}});
}

static SolveResult solve(Pool *pool, const LinearSystem *system, SolverSettings settings,
                         double **x) {
    SolveResult result;
    assert_ok(system_solve(pool, system, settings, NULL, x, &result));
    return result;
}

static void run_trials(const LinearSystem *system, const Trial *trials, int count) {
    for (int k = 0; k < count; k++) {
        SCRATCH(pool);
        const RelaxMethod *relaxation = relax_method_find(trials[k].settings.relax);
        if (relaxation && relaxation->has_patches && system->k.a.columns.comm->size > 1)
            continue;
        double *x;
        SolveResult result = solve(pool, system, trials[k].settings, &x);
        if (result.stop != STOP_CONVERGED || result.iterations > trials[k].bound)
            fail_msg("trial %d, %s with %s: %s after %d iterations, and the bound is %d", k,
                     result.solver, result.relax, solver_stop_name(result.stop), result.iterations,
                     trials[k].bound);
    }
}

static void taylor_hood_in_2d(void **state) {
    SCRATCH(pool);
    static const Trial trials[] = {
        {{"ho-amg", .relax = "vanka"}, 21},
        {{"dc-skip1", .relax = "vanka"}, 21},
        {{"dc-skip0", .relax = "vanka"}, 24},
        {{"dc-all", .relax = "vanka"}, 16},
        {{"dc-all", .relax = "vanka-dlsc"}, 13},
        {{"ho-amg", .relax = "dlsc"}, 18},
        {{"dc-skip1", .relax = "dlsc"}, 17},
        {{"dc-all", .relax = "dlsc"}, 13},
        {{"dc-skip1", .relax = "uzawa"}, 16},
        {{.solver = "btp"}, 52},
        {{"dc-skip1", "dlsc", .pressure_coarsening = "bbt"}, 22},
        {{"dc-skip1", "dlsc", .dlsc_mass = "identity"}, 17},
        {{"ho-amg", "dlsc", .dlsc_pressure = "amg"}, 17},
        {{"dc-all", "dlsc", .gamma = 2, .pre_sweeps = 3, .post_sweeps = 4}, 8},
    };
    run_trials(duct(pool, *state, 2, DISC_TH, 24), trials, LENGTH(trials));
}

static void taylor_hood_in_a_closed_cube(void **state) {
    SCRATCH(pool);
    static const Trial trials[] = {
        {{"ho-amg", .relax = "vanka"}, 14},
        {{"dc-skip1", .relax = "vanka"}, 14},
        {{"dc-skip0", .relax = "vanka"}, 24},
        {{"dc-all", .relax = "vanka"}, 10},
        {{"ho-amg", .relax = "dlsc"}, 34},
        {{"dc-skip1", .relax = "dlsc"}, 33},
        {{"dc-all", .relax = "dlsc"}, 18},
        {{.solver = "btp"}, 70},
        {{"dc-skip1", "dlsc", .dlsc_pressure = "amg"}, 10},
    };
    Scenario cavity = {scenario_unit_box(pool, 3, 6, 0), .comm = *state,
                       .conditions = {assign_field("zmax", CONDITION_VELOCITY, unit_stream)}};
    run_trials(pose(pool, cavity), trials, LENGTH(trials));
}

static void scott_vogelius(void **state) {
    SCRATCH(pool);
    static const Trial trials[] = {
        {{"dc-all", "vanka", .structured_mesh = true}, 26},
        {{"dc-all", "vanka-dlsc", .structured_mesh = true}, 23},
        {{"dc-all", "vanka-dlsc", .dlsc_pressure = "amg"}, 29},
        {{.solver = "btp"}, 82},
    };
    run_trials(duct(pool, *state, 2, DISC_SV, 10), trials, LENGTH(trials));
    Scenario cavity = {scenario_unit_box(pool, 2, 8, 0.1), DISC_SV, .comm = *state,
                       .conditions = {assign_field("ymax", CONDITION_VELOCITY, unit_stream)}};
    run_trials(pose(pool, cavity), trials, LENGTH(trials));
}

static void low_order_system(void **state) {
    SCRATCH(pool);
    static const Trial trials[] = {
        {{"auto", .relax = "vanka"}, 18},
        {{"auto", .relax = "dlsc"}, 15},
        {{"dc-skip0", .relax = "dlsc"}, 15},
        {{"dc-all", .relax = "vanka"}, 12},
        {{.solver = "btp"}, 47},
    };
    run_trials(duct(pool, *state, 2, DISC_ISO, 16), trials, LENGTH(trials));
}

static void swirl(const double x[3], double *value) {
    value[0] = x[1] * x[1];
    value[1] = sin(3 * x[0]);
}

/* Each piece has a constant pressure of its own, and ends as a single row of the hierarchy. */
static void many_closed_pieces(void **state) {
    SCRATCH(pool);
    static const Trial trials[] = {
        {{"dc-skip1", .relax = "vanka"}, 12},
        {{"ho-amg", .relax = "dlsc"}, 14},
        {{"dc-all", "dlsc", .dlsc_pressure = "amg"}, 7},
        {{.solver = "btp"}, 29},
    };
    Mesh piece = scenario_unit_box(pool, 2, 2, 0.1);
    Scenario scenario = {scenario_copies(pool, &piece, 220), .comm = *state,
                         .force = scenario_field(swirl, "swirl")};
    run_trials(pose(pool, scenario), trials, LENGTH(trials));
}

static void the_same_threads_give_the_same_bits(void **state) {
    SCRATCH(pool);
    const Comm *comm = *state;
    const LinearSystem *system = duct(pool, comm, 2, DISC_TH, 40);
    SolverSettings settings = {"dc-all", comm->size > 1 ? "dlsc" : "vanka-dlsc",
                               .max_iterations = 2};
    int threads = threads_count();
    double *x, *again;
    threads_set_count(comm->size > 1 ? 1 : 3);
    solve(pool, system, settings, &x);
    solve(pool, system, settings, &again);
    threads_set_count(threads);
    assert_memory_equal(x, again, saddle_size(&system->k) * sizeof *x);
}

static void factors_take_less_than_dense_inverses(void **state) {
    (void)state;
    for (int dim = 2; dim <= 3; dim++) {
        SCRATCH(pool);
        double *x;
        SolveResult result = solve(pool, duct(pool, comm_self(), dim, DISC_TH, dim == 2 ? 12 : 4),
                                   (SolverSettings){"ho-amg", .max_iterations = 1}, &x);
        const LevelSummary *top = &result.levels[0];
        double ratio = (double)top->dense_patch_bytes / (double)top->relax_bytes;
        assert_true(ratio > 0.8 * dim * dim && ratio < dim * dim);
    }
}

static SolverSettings resolved(SolverSettings settings, int dim, Discretization disc) {
    assert_ok(solver_flags_resolve(&settings, solver_flags_traits(dim, disc, 1)));
    SolverSettings again = settings;
    assert_ok(solver_flags_resolve(&again, solver_flags_traits(dim, disc, 1)));
    return settings;
}

static void a_method_takes_the_papers_parameters(void **state) {
    (void)state;
    SolverSettings s = resolved((SolverSettings){.relax = "vanka"}, 2, DISC_TH);
    assert_string_equal(s.solver, "dc-skip1");
    assert_true(s.eta_u == 0.75 && s.eta_p == 0.75 && s.restart == 20 && s.pre_sweeps == 2);
    s = resolved((SolverSettings){"dc-skip1", "dlsc", .structured_mesh = true}, 3, DISC_TH);
    assert_true(s.eta_u == 0.6 && s.eta_p == 0.6 && setting_is(s.dlsc_mass, "diagonal"));
    s = resolved((SolverSettings){.relax = "vanka-dlsc"}, 2, DISC_SV);
    assert_string_equal(s.solver, "dc-all");
    assert_true(s.eta_u == 1 && s.eta_p == 3.8 && s.omega == 0.58);
    s = resolved((SolverSettings){"dc-all", .eta_p = 2, .structured_mesh = true}, 2, DISC_SV);
    assert_string_equal(s.relax, "vanka");
    assert_true(s.eta_p == 2 && s.omega == 0.78);
    assert_true(resolved((SolverSettings){.solver = "btp"}, 3, DISC_TH).max_iterations > 1500);
}

static void what_cannot_work_is_refused_with_the_reason(void **state) {
    (void)state;
    static const struct {
        SolverSettings settings;
        Discretization disc;
        const char *reason;
    } refusals[] = {
        {{.solver = "ho-amg"}, DISC_SV, "discontinuous pressure"},
        {{.solver = "dc-skip1"}, DISC_SV, "relaxation on all levels"},
        {{.solver = "dc-skip0"}, DISC_SV, "relaxation on all levels"},
        {{"auto", .relax = "dlsc"}, DISC_SV, "--relax vanka-dlsc"},
        {{"dc-all", .relax = "uzawa"}, DISC_SV, "condensed"},
        {{"dc-skip0", .relax = "dlsc"}, DISC_TH, "K0 is not relaxed"},
        {{"dc-skip0", .relax = "vanka-dlsc"}, DISC_TH, "K0 is not relaxed"},
        {{"btp", .relax = "vanka"}, DISC_TH, "leave --relax out"},
        {{"ho-amg", .eta_p = 2}, DISC_TH, "--eta-p would have no effect"},
        {{"auto", .gamma = 2}, DISC_TH, "--gamma would have no effect"},
        {{"dc-all", .omega = 0.5}, DISC_TH, "--omega would have no effect"},
        {{"btp", .pressure_coarsening = "bbt"}, DISC_TH, "--pressure-coarsening would"},
        {{"dc-all", .dlsc_pressure = "amg"}, DISC_TH, "--dlsc-pressure would"},
        {{"dc-all", "vanka-dlsc", .dlsc_mass = "diagonal"}, DISC_SV, "--dlsc-mass would"},
    };
    for (int k = 0; k < LENGTH(refusals); k++) {
        SolverSettings settings = refusals[k].settings;
        assert_fails(solver_flags_resolve(&settings, solver_flags_traits(2, refusals[k].disc, 1)),
                     ERROR_INPUT, refusals[k].reason);
    }
    assert_fails(solver_flags_resolve(&(SolverSettings){0}, solver_flags_traits(3, DISC_SV, 1)),
                 ERROR_INPUT, "not stable");
    assert_fails(solver_flags_resolve(&(SolverSettings){.solver = "ho-amg"},
                                      solver_flags_traits(2, DISC_TH, 2)),
                 ERROR_INPUT, "one rank");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(taylor_hood_in_2d),
        cmocka_unit_test(taylor_hood_in_a_closed_cube),
        cmocka_unit_test(scott_vogelius),
        cmocka_unit_test(low_order_system),
        cmocka_unit_test(many_closed_pieces),
        cmocka_unit_test(the_same_threads_give_the_same_bits),
        cmocka_unit_test(factors_take_less_than_dense_inverses),
        cmocka_unit_test(a_method_takes_the_papers_parameters),
        cmocka_unit_test(what_cannot_work_is_refused_with_the_reason),
    };
    return cmocka_run_group_tests(tests, world_start, world_stop);
}
