/* Sets a method up, runs it, and accounts for both. */
#include "solver/solver.h"

#include <cblas.h>
#include <string.h>

#include "base/clock.h"
#include "solver/iteration.h"
#include "solver/methods.h"
#include "sparse/dense.h"

const char *solver_stop_name(StopReason reason) {
    static const char *const names[] = {
        [STOP_CONVERGED] = "converged",          [STOP_ITERATION_LIMIT] = "iteration limit",
        [STOP_STAGNATION] = "stagnation",        [STOP_BREAKDOWN] = "breakdown",
        [STOP_NOT_FINITE] = "non-finite values",
    };
    return names[reason];
}

static void record_levels(const Preconditioner *preconditioner, const Log *log,
                          SolveResult *result) {
    result->level_count = preconditioner->level_count;
    memcpy(result->levels, preconditioner->levels, sizeof result->levels);
    log_message(log, LOG_NOTE, "level  velocities   pressures      entries  relaxation");
    for (int l = 0; l < result->level_count; l++) {
        const LevelSummary *level = &result->levels[l];
        log_message(log, LOG_NOTE, "%5d %11lld %11lld %12lld  %s", l, (long long)level->velocities,
                    (long long)level->pressures, (long long)level->entries, level->relax);
    }
}

static Error *iterate(Pool *pool, const Iteration *iteration, double *x, SolveResult *result) {
    log_message(iteration->log, LOG_STAGE, "solving");
    double start = clock_seconds();
    Traffic before = comm_traffic();
    TRY(iteration_run(pool, iteration, x, result));
    Traffic after = comm_traffic();
    result->traffic.messages += after.messages - before.messages;
    result->traffic.bytes += after.bytes - before.bytes;
    result->traffic.reductions += after.reductions - before.reductions;
    result->solve_seconds += clock_seconds() - start;
    return NULL;
}

static Error *run_method(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                         const Log *log, double *x, SolveResult *result) {
    SCRATCH(scratch);
    log_message(log, LOG_STAGE, "setting up the preconditioner");
    double start = clock_seconds();
    const Method *method = method_find(settings->solver);
    SlicedSaddle k;
    Preconditioner preconditioner;
    Condensation condensation;
    PreconditionerInput input = {system, &k, settings};
    Iteration iteration = {system,
                           NULL,
                           &k,
                           &preconditioner,
                           settings,
                           log,
                           setting_is(settings->solver, "auto") && !result->solver};
    if (method->condenses && system->condense) {
        TRY(system->condense(system->source, scratch, &condensation));
        input.system = &condensation.system;
        iteration.condensation = &condensation;
    }
    TRY(sliced_saddle_create(scratch, &input.system->k, SLICED_EXACT, &k));
    TRY(method->setup(scratch, &input, &preconditioner));
    result->setup_seconds += clock_seconds() - start;
    result->solver = settings->solver;
    result->relax = settings->relax;
    record_levels(&preconditioner, log, result);
    return iterate(pool, &iteration, x, result);
}

/* Not if it was only rounding that kept the true residual from following FGMRES's own. */
static bool sturdier_may_help(const SolverSettings *settings, const SolveResult *result) {
    if (!setting_is(settings->solver, "auto") || result->stop == STOP_CONVERGED ||
        result->iterations >= settings->max_iterations)
        return false;
    return !(result->history[result->iterations] < 0.1 * result->residual);
}

/* Vanka needs no damping to be right. On several ranks, where it does not run, Uzawa gets a damping
 * that is far on the safe side. */
static Error *choose_sturdier(const LinearSystem *system, const SolverSettings *failed,
                              SolverSettings *sturdier) {
    int ranks = system->k.a.columns.comm->size;
    *sturdier = (SolverSettings){
        .rtol = failed->rtol, .max_iterations = failed->max_iterations, .restart = failed->restart};
    if (ranks == 1) {
        sturdier->relax = "vanka";
    } else {
        sturdier->omega = 0.15;
        sturdier->pre_sweeps = sturdier->post_sweeps = 3;
    }
    return solver_resolve(sturdier, system->dim, system->disc, ranks);
}

Error *solver_solve_once(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                         const Log *log, double *x, SolveResult *result) {
    openblas_set_num_threads(1); /* its threads must not nest in ours */
    *result = (SolveResult){0};
    dense_copy(saddle_size(&system->k), NULL, x);
    TRY(run_method(pool, system, settings, log, x, result));
    if (!sturdier_may_help(settings, result))
        return NULL;

    SolverSettings sturdier;
    TRY(choose_sturdier(system, settings, &sturdier));
    log_message(log, LOG_WARNING,
                "the default solver stopped at iteration %d (%s): going on with the sturdier %s "
                "with %s relaxation",
                result->iterations, solver_stop_name(result->stop), sturdier.solver,
                sturdier.relax);
    if (!(result->residual < 1))
        dense_copy(saddle_size(&system->k), NULL, x);
    return run_method(pool, system, &sturdier, log, x, result);
}
