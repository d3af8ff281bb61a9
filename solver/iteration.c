#include "solver/iteration.h"

#include <math.h>

#include "solver/fgmres.h"
#include "sparse/dense.h"

/* A preconditioner that can be strengthened is, up to STRENGTHENINGS_MAX times, when the pace of
 * the last PACE_STEPS steps would spend more than STEPS_PER_DIGIT on each digit of the whole solve.
 */
enum { PACE_STEPS = 3, STRENGTHENINGS_MAX = 4 };
static const double STEPS_PER_DIGIT = 2.6;

/* An adaptive iteration gives up when PATIENCE steps gain less than a factor of SLOW_GAIN. */
enum { PATIENCE = 16 };
static const double SLOW_GAIN = 30;

/* Rounding keeps one cycle from gaining much more than this; the next starts from the true
 * residual. */
static const double CYCLE_GAIN_MAX = 1e12;

/* Any iteration has stagnated after this many cycles in a row that gain less than a percent on the
 * best. */
enum { IDLE_CYCLES_MAX = 3 };

typedef struct {
    const Iteration *iteration;
    SolveResult *result;
    Fgmres *fgmres;
    double *r, *small_r, *small_x, *correction;
    double rhs_norm, unscaled_rhs_norm;
    double to_relative; /* from the norms that FGMRES sees in this cycle */
    double target;
    int first_step, cycle_start, strengthened_at, strengthenings;
    bool too_slow;
} Run;

/* The norm in unit-free form, and the one that is proportional to that in the user's units. */
static void measure(const LinearSystem *system, const double *r, double *norm, double *unscaled) {
    const Comm *comm = system->k.a.columns.comm;
    size_t velocities = saddle_velocity_size(&system->k);
    double momentum = dense_norm(comm, velocities, r);
    double continuity = dense_norm(comm, system->k.b.rows, r + velocities);
    *norm = hypot(momentum, continuity);
    *unscaled = hypot(momentum, system->continuity_weight * continuity);
}

/* From the assembled matrices and the plain products, which share nothing with the iteration. */
static Error *update_residual(Run *run, const double *x) {
    const LinearSystem *system = run->iteration->system;
    const Saddle *k = &system->k;
    size_t p = saddle_velocity_size(k);
    dense_copy(saddle_size(k), system->rhs, run->r);
    if (run->result->iterations > 0) {
        TRY(matrix_add_product(&k->a, saddle_components(k), -1, x, run->r));
        TRY(matrix_add_transposed_product(&k->b, 1, -1, x + p, run->r));
        TRY(matrix_add_product(&k->b, 1, -1, x, run->r + p));
    }
    double norm, unscaled;
    measure(system, run->r, &norm, &unscaled);
    run->result->residual = norm == 0 ? 0 : norm / run->rhs_norm;
    run->result->residual_unscaled = norm == 0 ? 0 : unscaled / run->unscaled_rhs_norm;
    return NULL;
}

static void keep_pace(Run *run) {
    const Preconditioner *preconditioner = run->iteration->preconditioner;
    const double *history = run->result->history;
    int step = run->result->iterations;
    if (!preconditioner->strengthen || run->strengthenings == STRENGTHENINGS_MAX ||
        step - run->strengthened_at <= PACE_STEPS)
        return;
    double steps_left = fmax(PACE_STEPS, -STEPS_PER_DIGIT * log10(run->target) - step);
    double pace = pow(history[step] / history[step - PACE_STEPS], 1.0 / PACE_STEPS);
    if (history[step] * pow(pace, steps_left) <= run->target)
        return;
    preconditioner->strengthen(preconditioner->state);
    run->strengthened_at = step;
    log_message(run->iteration->log, LOG_NOTE,
                "progress is slow: relaxing %d times as much from here on",
                ++run->strengthenings + 1);
}

/* Convergence this fast owes nothing to a long basis. So if there is as far to go again, a restart
 * costs no steps, and halves the memory and the Gram-Schmidt work. */
static bool restart_is_free(const Run *run, double relative) {
    enum { STEPS = 8 };
    const SolveResult *result = run->result;
    return run->iteration->adaptive && !run->iteration->condensation &&
           result->iterations - run->cycle_start == STEPS && relative < 3e-5 * result->residual &&
           run->target < 1e-4 * relative;
}

static bool record_step(void *context, double norm) {
    Run *run = context;
    SolveResult *result = run->result;
    double relative = norm * run->to_relative;
    int step = ++result->iterations;
    result->history[step] = relative;
    log_iteration(run->iteration->log, step, relative);
    keep_pace(run);
    run->too_slow = run->iteration->adaptive && step - run->first_step >= PATIENCE &&
                    relative * SLOW_GAIN > result->history[step - PATIENCE];
    return relative > fmax(run->target, result->residual / CYCLE_GAIN_MAX) &&
           step < run->iteration->settings->max_iterations && !run->too_slow &&
           !restart_is_free(run, relative);
}

static Error *condensed_cycle(Run *run, double *x, bool *broke_down) {
    const Condensation *condensation = run->iteration->condensation;
    const SlicedSaddle *k = run->iteration->k;
    condensation->reduce(condensation->source, run->r, run->small_r);
    dense_copy(k->size, NULL, run->small_x);
    if (dense_norm(k->comm, k->size, run->small_r) > 0)
        TRY(fgmres_cycle(run->fgmres, run->small_r, record_step, run, run->small_x, broke_down));
    else
        record_step(run, 0);
    condensation->expand(condensation->source, run->r, run->small_x, run->correction);
    double minus_one = -1;
    dense_subtract(k->comm, saddle_size(&run->iteration->system->k), 1, &run->correction,
                   &minus_one, 1, x, NULL);
    return NULL;
}

static Error *start_run(Pool *pool, Run *run) {
    const Iteration *iteration = run->iteration;
    size_t size = saddle_size(&iteration->system->k);
    measure(iteration->system, iteration->system->rhs, &run->rhs_norm, &run->unscaled_rhs_norm);
    run->to_relative = 1 / run->rhs_norm;
    run->first_step = run->strengthened_at = run->result->iterations;
    NEW(pool, run->r, size);
    if (iteration->condensation) {
        NEW(pool, run->small_r, iteration->k->size);
        NEW(pool, run->small_x, iteration->k->size);
        NEW(pool, run->correction, size);
    }
    return fgmres_create(pool, iteration->k, iteration->preconditioner,
                         iteration->settings->restart, &run->fgmres);
}

static bool must_stop(const Run *run, bool broke_down, int idle_cycles, StopReason *reason) {
    const SolveResult *result = run->result;
    if (result->residual <= run->iteration->settings->rtol)
        *reason = STOP_CONVERGED;
    else if (!isfinite(result->residual) || (result->iterations > run->first_step &&
                                             !isfinite(result->history[result->iterations])))
        *reason = STOP_NOT_FINITE;
    else if (broke_down)
        *reason = STOP_BREAKDOWN;
    else if (result->iterations >= run->iteration->settings->max_iterations)
        *reason = STOP_ITERATION_LIMIT;
    else if (run->too_slow || idle_cycles >= IDLE_CYCLES_MAX)
        *reason = STOP_STAGNATION;
    else
        return false;
    return true;
}

Error *iteration_run(Pool *pool, const Iteration *iteration, double *x, SolveResult *result) {
    SCRATCH(scratch);
    const SolverSettings *settings = iteration->settings;
    Run run = {.iteration = iteration, .result = result, .target = settings->rtol};
    TRY(start_run(scratch, &run));
    TRY(update_residual(&run, x));
    RESERVE(pool, result->history, result->iterations + 1);
    result->history[0] = 1;

    bool broke_down = false;
    double best = INFINITY;
    for (int idle_cycles = 0; !must_stop(&run, broke_down, idle_cycles, &result->stop);) {
        RESERVE(pool, result->history, (size_t)result->iterations + settings->restart + 1);
        run.cycle_start = result->iterations;
        best = fmin(best, result->residual);
        if (iteration->condensation)
            TRY(condensed_cycle(&run, x, &broke_down));
        else
            TRY(fgmres_cycle(run.fgmres, run.r, record_step, &run, x, &broke_down));
        TRY(update_residual(&run, x));
        idle_cycles = result->residual < 0.99 * best ? 0 : idle_cycles + 1;
        /* If the true residual lags behind FGMRES's own, the next cycle aims lower. */
        if (result->history[result->iterations] <= run.target)
            run.target = 0.5 * settings->rtol;
    }
    return NULL;
}
