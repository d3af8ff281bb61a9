/* Runs cycles of FGMRES, each from the true residual, and watches their pace. */
#include "solver/iteration.h"

#include <float.h>
#include <math.h>

#include "solver/fgmres.h"
#include "sparse/dense.h"

/* A preconditioner that can be strengthened is, up to STRENGTHENINGS_MAX times, when the pace of
 * the last PACE_STEPS steps would spend more steps on each digit of the whole solve than it
 * expects. The first EARLY_STEPS are often slow for no lasting reason, and get more leeway. */
enum { PACE_STEPS = 3, EARLY_STEPS = 6, STRENGTHENINGS_MAX = 4 };
static const double EARLY_LEEWAY = 1.3;

/* An adaptive iteration gives up when PATIENCE steps gain less than a factor of SLOW_GAIN. */
enum { PATIENCE = 16 };
static const double SLOW_GAIN = 30;

/* Rounding keeps one cycle from gaining much more than this; the next starts from the true
 * residual. */
static const double CYCLE_GAIN_MAX = 1e12;

/* Any iteration has stagnated after IDLE_CYCLES_MAX cycles in a row that leave more than IDLE_SHARE
 * of the best residual. */
enum { IDLE_CYCLES_MAX = 3 };
static const double IDLE_SHARE = 0.99;

/* See FgmresSystem. In 2D a short basis costs plain Stokes flow no steps, and saves half of the
 * Gram-Schmidt work and of the memory. In 3D it would cost a step or two. */
static const double RETIRING_SHARE = 1e-2;

/* If the true residual lags behind FGMRES's own, the next cycle aims at this share of rtol. */
static const double LOWER_AIM = 0.5;

/* How many roundings of the forces a residual cannot be expected to get below. */
static const double ROUNDINGS = 4;

/* A cycle that met its aim and yet left this share of the true residual was held up by rounding. */
static const double HELD_UP_SHARE = 0.5;

/* A tolerance below this one was chosen, and is taken at its word unless outlets have resistances.
 */
static const double FORGIVING_RTOL_MIN = 1e-10;

typedef struct {
    const Iteration *iteration;
    SolveResult *result;
    Fgmres *fgmres;
    double *r, *working_r, *working_x, *correction;
    double to_relative; /* from the norms that FGMRES sees */
    double target;
    int first_step, strengthened_at;
    bool too_slow;
} Run;

/* The norm that is proportional to that in the user's units. */
static double unscaled_norm(const LinearSystem *system, const double *r) {
    size_t velocities = saddle_velocity_size(&system->k);
    double momentum = dense_norm(system_comm(system), velocities, r);
    double continuity = dense_norm(system_comm(system), system->k.b.rows, r + velocities);
    return hypot(momentum, system->continuity_weight * continuity);
}

/* What rounding x leaves in the momentum equations, through the diagonal of A and through B^T. */
static double rounding_of_forces(const Setup *setup, const double *x) {
    const Saddle *k = &setup->system->k;
    const float *weight = setup->weight;
    size_t d = saddle_components(k);
    const double *p = x + saddle_velocity_size(k);
    double squares = 0;
    for (int32_t i = 0; i < k->a.rows; i++)
        for (int64_t e = k->a.start[i]; e < k->a.start[i + 1]; e++)
            for (size_t c = i * d; k->a.column[e] == i && c < (i + 1) * d; c++)
                squares += pow((weight ? weight[c] : 1) * k->a.value[e] * x[c], 2);
    for (int32_t i = 0; i < k->b.rows; i++)
        for (size_t v = k->b.start[i] * d; v < k->b.start[i + 1] * d; v++) {
            int32_t j = k->b.column[v / d];
            double scale = !weight ? 1 : j < k->a.rows ? weight[j * d] : 0;
            squares += pow(scale * k->b.value[v] * p[i], 2);
        }
    comm_sum(k->a.columns.comm, &squares, 1);
    return ROUNDINGS * DBL_EPSILON * sqrt(squares);
}

/* The pressure behind a thin gap or a high resistance, or the speed of a body that little holds,
 * can be so far above the load that rounding it leaves more than rtol of the load. Once a cycle has
 * gained next to nothing on the residual that `result` still holds, the new one is measured against
 * that rounding over rtol. */
static double reference_norm(const Iteration *iteration, const double *x, double norm,
                             const SolveResult *result) {
    const Setup *setup = iteration->setup;
    double load = setup_norm(setup, iteration->rhs), rtol = iteration->rtol;
    bool lags = result->iterations > 0 && result->history[result->iterations] <= rtol &&
                norm > fmax(rtol, HELD_UP_SHARE * result->residual) * load;
    if (!lags || (rtol < FORGIVING_RTOL_MIN && !matrix_exists(&setup->system->outlets)))
        return load;
    return fmax(load, rounding_of_forces(setup, x) / rtol);
}

/* From the assembled matrices and the plain products, which share nothing with the cycle. */
Error *iteration_residual(const Iteration *iteration, const double *x, double *r,
                          SolveResult *result) {
    const Setup *setup = iteration->setup;
    const LinearSystem *system = setup->system;
    TRY(system_residual(system, iteration->rhs, x, r));
    TRY(setup_ignore_free_motions(setup, r));
    double norm = setup_norm(setup, r);
    result->residual = norm == 0 ? 0 : norm / reference_norm(iteration, x, norm, result);
    result->residual_unscaled =
        norm == 0 ? 0 : unscaled_norm(system, r) / unscaled_norm(system, iteration->rhs);
    return NULL;
}

static void keep_pace(Run *run) {
    Setup *setup = run->iteration->setup;
    const Preconditioner *preconditioner = &setup->preconditioner;
    const double *history = run->result->history;
    int step = run->result->iterations;
    if (!preconditioner->strengthen || setup->strengthenings == STRENGTHENINGS_MAX ||
        step - run->strengthened_at <= PACE_STEPS)
        return;
    double leeway = step <= EARLY_STEPS ? EARLY_LEEWAY : 1;
    double steps_allowed = -leeway * preconditioner->steps_per_digit * log10(run->target);
    double steps_left = fmax(PACE_STEPS, steps_allowed - step);
    double pace = pow(history[step] / history[step - PACE_STEPS], 1.0 / PACE_STEPS);
    if (history[step] * pow(pace, steps_left) <= run->target)
        return;
    preconditioner->strengthen(preconditioner->state);
    run->strengthened_at = step;
    log_message(run->iteration->log, LOG_NOTE,
                "progress is slow: relaxing %d times as much from here on",
                ++setup->strengthenings + 1);
}

static bool record_step(void *context, double norm) {
    Run *run = context;
    SolveResult *result = run->result;
    double relative = norm * run->to_relative;
    int step = ++result->iterations;
    result->history[step] = relative;
    log_iteration(run->iteration->log, step, relative);
    keep_pace(run);
    run->too_slow = run->iteration->impatient && step - run->first_step >= PATIENCE &&
                    relative * SLOW_GAIN > result->history[step - PATIENCE];
    return relative > fmax(run->target, result->residual / CYCLE_GAIN_MAX) &&
           step < run->iteration->max_iterations && !run->too_slow;
}

/* Adds to x the correction for the residual r, which is spoilt. */
static Error *cycle(Run *run, double *r, double *x, bool *broke_down) {
    const Setup *setup = run->iteration->setup;
    if (setup->weight)
        dense_scale(setup->k.size, setup->weight, r, r);
    return fgmres_cycle(run->fgmres, r, record_step, run, x, broke_down);
}

static Error *reformulated_cycle(Run *run, double *x, bool *broke_down) {
    const Setup *setup = run->iteration->setup;
    const Reformulation *form = &setup->reformulation;
    TRY(form->reduce(form->context, run->r, run->working_r));
    dense_copy(setup->k.size, NULL, run->working_x);
    if (dense_norm(setup->k.comm, setup->k.size, run->working_r) > 0)
        TRY(cycle(run, run->working_r, run->working_x, broke_down));
    else
        record_step(run, 0);
    TRY(form->expand(form->context, run->r, run->working_x, run->correction));
    dense_add(saddle_size(&setup->system->k), run->correction, x);
    return NULL;
}

static Error *start_run(Pool *pool, Run *run, const double *x) {
    const Iteration *iteration = run->iteration;
    const Setup *setup = iteration->setup;
    size_t size = saddle_size(&setup->system->k);
    double rhs_norm = setup_norm(setup, iteration->rhs);
    run->to_relative = 1 / rhs_norm;
    run->first_step = run->strengthened_at = run->result->iterations;
    NEW(pool, run->r, size);
    if (setup->reformulation.reduce) {
        NEW(pool, run->working_r, setup->k.size);
        NEW(pool, run->working_x, setup->k.size);
        NEW(pool, run->correction, size);
    }
    const bool retires = iteration->impatient && setup->system->dim == 2;
    FgmresSystem system = {setup->k.comm, setup->k.size, setup_step, setup,
                           retires ? RETIRING_SHARE : 0};
    TRY(fgmres_create(pool, system, setup->settings.restart, &run->fgmres));
    if (!iteration->x_is_zero)
        return iteration_residual(iteration, x, run->r, run->result);
    dense_copy(size, iteration->rhs, run->r);
    run->result->residual = run->result->residual_unscaled =
        rhs_norm == 0 ? 0 : rhs_norm / rhs_norm;
    return setup_ignore_free_motions(setup, run->r);
}

static bool must_stop(const Run *run, bool broke_down, int idle_cycles, StopReason *reason) {
    const SolveResult *result = run->result;
    if (result->residual <= run->iteration->rtol)
        *reason = STOP_CONVERGED;
    else if (!isfinite(result->residual) || (result->iterations > run->first_step &&
                                             !isfinite(result->history[result->iterations])))
        *reason = STOP_NOT_FINITE;
    else if (broke_down)
        *reason = STOP_BREAKDOWN;
    else if (result->iterations >= run->iteration->max_iterations)
        *reason = STOP_ITERATION_LIMIT;
    else if (run->too_slow || idle_cycles >= IDLE_CYCLES_MAX)
        *reason = STOP_STAGNATION;
    else
        return false;
    return true;
}

Error *iteration_run(Pool *pool, const Iteration *iteration, double *x, SolveResult *result) {
    SCRATCH(scratch);
    const Setup *setup = iteration->setup;
    Run run = {.iteration = iteration, .result = result, .target = iteration->rtol};
    TRY(start_run(scratch, &run, x));
    RESERVE(pool, result->history, result->iterations + 1);
    if (result->iterations == 0)
        result->history[0] = iteration->x_is_zero ? 1 : result->residual;

    bool broke_down = false;
    double best = INFINITY;
    for (int idle_cycles = 0; !must_stop(&run, broke_down, idle_cycles, &result->stop);) {
        RESERVE(pool, result->history, (size_t)result->iterations + setup->settings.restart + 1);
        best = fmin(best, result->residual);
        if (setup->reformulation.reduce)
            TRY(reformulated_cycle(&run, x, &broke_down));
        else
            TRY(cycle(&run, run.r, x, &broke_down));
        TRY(iteration_residual(iteration, x, run.r, result));
        idle_cycles = result->residual < IDLE_SHARE * best ? 0 : idle_cycles + 1;
        if (result->history[result->iterations] <= run.target)
            run.target = LOWER_AIM * iteration->rtol;
    }
    return NULL;
}
