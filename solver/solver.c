/* The solver object: it owns a set-up, replaces it when the values change or the method fails, and
 * accounts for the time and the traffic. */
#include "solver/solver.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "solver/methods.h"
#include "solver/second_pass.h"
#include "sparse/dense.h"

/* Transfers are kept while no two diagonal entries of `a` have changed by more than this factor
 * against each other. */
static const double DIAGONAL_DRIFT_MAX = 3;

/* The sturdier form of the default method: a damping far on the safe side, and more steps. */
static const double STURDY_OMEGA = 0.15;
enum { STURDY_STEPS = 3 };

/* FGMRES's own residual is this far below the true one only where rounding holds that up. */
static const double ROUNDING_GAP = 0.1;

struct Solver {
    Pool pool, setup_pool; /* the first holds this struct */
    LinearSystem system;
    SolverSettings asked, settings; /* as given, and resolved */
    const Log *log;

    Setup setup;
    bool ready, fell_back;
    double setup_seconds; /* that no result has reported yet */

    bool updated; /* only then are transfers worth their memory */
    KeptTransfers kept;
    double *kept_diagonal; /* of the `a` that they were made for, in kept.pool */
    int64_t kept_outlets;
};

static void log_levels(const Preconditioner *preconditioner, const Log *log, LogKind kind) {
    log_message(log, kind, "level  velocities   pressures      entries  relaxation");
    for (int l = 0; l < preconditioner->level_count; l++) {
        const LevelSummary *level = &preconditioner->levels[l];
        log_message(log, kind, "%5d %11lld %11lld %12lld  %s", l, (long long)level->velocities,
                    (long long)level->pressures, (long long)level->entries, level->relax);
    }
}

static Error *set_up(Solver *solver, const SolverSettings *settings) {
    log_message(solver->log, LOG_STAGE, "setting up the preconditioner");
    double start = clock_seconds();
    pool_clear(&solver->setup_pool);
    Error *error = setup_create(&solver->setup_pool, &solver->system, settings,
                                solver->updated ? &solver->kept : NULL, &solver->setup);
    solver->setup_seconds += clock_seconds() - start;
    solver->ready = !error;
    if (error)
        kept_transfers_clear(&solver->kept);
    else
        log_levels(&solver->setup.preconditioner, solver->log,
                   solver->updated ? LOG_DETAIL : LOG_NOTE);
    return error;
}

static Error *take_system(Solver *solver, const LinearSystem *system) {
    solver->system = *system;
    solver->settings = solver->asked;
    solver->fell_back = false;
    TRY(settings_resolve(&solver->settings, system_traits(system)));
    return set_up(solver, &solver->settings);
}

Error *solver_create(const LinearSystem *system, const SolverSettings *settings, const Log *log,
                     Solver **solver) {
    Pool pool = {0};
    NEW(&pool, *solver, 1);
    **solver = (Solver){.pool = pool, .asked = *settings, .log = log};
    Error *error = take_system(*solver, system);
    if (error)
        solver_destroy(solver);
    return error;
}

void solver_destroy(Solver **solver) {
    if (!*solver)
        return;
    Pool pool = (*solver)->pool;
    pool_clear(&(*solver)->setup_pool);
    kept_transfers_clear(&(*solver)->kept);
    pool_clear(&pool);
    *solver = NULL;
}

static bool diagonal_has_drifted(const Comm *comm, int32_t rows, const double *old,
                                 const double *now) {
    double most[2] = {0, 0}; /* growth, and shrinkage */
    for (int32_t i = 0; i < rows; i++) {
        most[0] = fmax(most[0], now[i] / old[i]);
        most[1] = fmax(most[1], old[i] / now[i]);
    }
    comm_max(comm, most, 2);
    return !(most[0] * most[1] <= DIAGONAL_DRIFT_MAX);
}

/* Leaves the transfers if they suit the new system, and else makes room for new ones. */
static Error *review_transfers(Solver *solver, const LinearSystem *system) {
    SCRATCH(scratch);
    const Matrix *a = &system->k.a;
    int64_t outlets = comm_total(system_comm(system), system->outlets.rows);
    double *diagonal;
    NEW(scratch, diagonal, a->rows);
    matrix_diagonal(a, diagonal);
    if (solver->kept.count > 0 && outlets == solver->kept_outlets &&
        !diagonal_has_drifted(system_comm(system), a->rows, solver->kept_diagonal, diagonal))
        return NULL;
    kept_transfers_clear(&solver->kept);
    pool_adopt(&solver->kept.pool, scratch);
    solver->kept_diagonal = diagonal;
    solver->kept_outlets = outlets;
    return NULL;
}

Error *solver_update(Solver *solver, const LinearSystem *system) {
    assert(system->k.a.rows == solver->system.k.a.rows &&
           system->k.b.rows == solver->system.k.b.rows);
    solver->ready = false;
    solver->updated = true;
    TRY(review_transfers(solver, system));
    return take_system(solver, system);
}

void solver_refresh(Solver *solver, const LinearSystem *system) {
    assert(solver->ready && !system->viscosity_varies);
    solver->system = *system;
    if (solver->setup.reformulation.reduce)
        reformulation_refresh(&solver->setup.reformulation, system);
}

static bool sturdier_may_help(const Iteration *iteration, const SolveResult *result) {
    if (iteration->setup->system->convective && result->stop == STOP_STAGNATION)
        return false; /* convection is slow, but not for the damping */
    return iteration->adaptive && result->stop != STOP_CONVERGED &&
           result->iterations < iteration->max_iterations &&
           !(result->history[result->iterations] < ROUNDING_GAP * result->residual);
}

/* The same hierarchy, and so the same memory. It stays until the next update. */
static Error *fall_back(Pool *pool, Solver *solver, Iteration *iteration, double *x,
                        SolveResult *result) {
    log_message(solver->log, LOG_WARNING,
                "the default solver stopped at iteration %d (%s): going on with a sturdier and "
                "slower relaxation",
                result->iterations, solver_stop_name(result->stop));
    SolverSettings sturdier = solver->settings;
    sturdier.omega = STURDY_OMEGA;
    sturdier.pre_sweeps = sturdier.post_sweeps = STURDY_STEPS;
    solver->fell_back = true;
    TRY(set_up(solver, &sturdier));
    iteration->adaptive = iteration->impatient = false;
    iteration->x_is_zero = !(result->residual < 1);
    if (iteration->x_is_zero)
        dense_copy(saddle_size(&solver->system.k), NULL, x);
    return iteration_run(pool, iteration, x, result);
}

/* FGMRES must then find a few slow modes by itself, and a restart would lose them. */
static bool may_plateau(const LinearSystem *system) {
    return system->convective || system_traits(system).coupled;
}

static Error *iterate(Pool *pool, Solver *solver, SolveRequest request, double *x,
                      SolveResult *result) {
    const SolverSettings *settings = &solver->settings;
    Iteration iteration = {.setup = &solver->setup,
                           .rhs = request.rhs ? request.rhs : solver->system.rhs,
                           .rtol = request.rtol > 0 ? request.rtol : settings->rtol,
                           .max_iterations = request.max_iterations > 0 ? request.max_iterations
                                                                        : settings->max_iterations,
                           .log = solver->log,
                           .adaptive = setting_is(settings->solver, "auto") && !solver->fell_back};
    iteration.impatient = iteration.adaptive && !may_plateau(&solver->system);
    iteration.x_is_zero = !request.from_guess || solver_norm(solver, iteration.rhs) == 0;
    if (iteration.x_is_zero)
        dense_copy(saddle_size(&solver->system.k), NULL, x);
    TRY(iteration_run(pool, &iteration, x, result));
    if (sturdier_may_help(&iteration, result))
        TRY(fall_back(pool, solver, &iteration, x, result));
    if (result->stop != STOP_CONVERGED || request.inner)
        return NULL;
    return second_pass_if_needed(pool, &iteration, x, result);
}

static void describe_method(const Solver *solver, SolveResult *result) {
    const Preconditioner *preconditioner = &solver->setup.preconditioner;
    result->solver = solver->settings.solver;
    result->relax = solver->settings.relax;
    result->strengthenings = solver->setup.strengthenings;
    result->fell_back = solver->fell_back;
    result->level_count = preconditioner->level_count;
    memcpy(result->levels, preconditioner->levels, sizeof result->levels);
}

Error *solver_solve(Pool *pool, Solver *solver, SolveRequest request, double *x,
                    SolveResult *result) {
    assert(solver->ready);
    const Comm *comm = system_comm(&solver->system);
    *result = (SolveResult){0};
    log_message(solver->log, LOG_STAGE, "solving");
    double start = clock_seconds(), earlier_setups = solver->setup_seconds;
    Traffic before = comm_sent(comm);
    TRY(iterate(pool, solver, request, x, result));
    Traffic after = comm_sent(comm);
    result->traffic = (Traffic){after.messages - before.messages, after.bytes - before.bytes,
                                after.reductions - before.reductions};
    result->setup_seconds = solver->setup_seconds;
    result->solve_seconds = clock_seconds() - start - (solver->setup_seconds - earlier_setups);
    solver->setup_seconds = 0;
    describe_method(solver, result);
    return NULL;
}

Error *solver_apply(Solver *solver, const double *r, double *z) {
    assert(solver->ready);
    return setup_apply(&solver->setup, r, z);
}

double solver_norm(const Solver *solver, const double *r) {
    assert(solver->ready);
    return setup_norm(&solver->setup, r);
}

Error *solver_ignore_free_motions(const Solver *solver, double *r) {
    assert(solver->ready);
    return setup_ignore_free_motions(&solver->setup, r);
}

const SolverSettings *solver_settings(const Solver *solver) {
    return &solver->settings;
}
