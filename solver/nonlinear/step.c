#include "solver/nonlinear/step.h"

#include <math.h>

#include "base/clock.h"
#include "solver/result_sum.h"
#include "sparse/dense.h"

/* A linear solve that needs more is a sign that the step is too bold. */
enum { STEP_ITERATIONS_MAX = 100 };

/* An update is of use if it leaves no more than this of the linear residual. */
static const double USEFUL_UPDATE = 0.7;

/* Armijo's rule: a step of length t must lower the residual by this times t. */
static const double SUFFICIENT_DECREASE = 1e-2, SHORTEST_STEP = 1.0 / 8;

/* Picard's steps draw x towards the solution even where they raise the residual, up to this. */
static const double PICARD_GROWTH = 3;

/* The preconditioner is kept until the velocity has moved by this share of itself. */
static const double DRIFT_MAX = 0.1;

static size_t size_of(const Stepper *stepper) {
    return saddle_size(&stepper->system->start->k);
}

static double relative_norm(const Stepper *stepper, const double *r) {
    const double scale = solver_norm(stepper->solver, stepper->system->start->rhs);
    return solver_norm(stepper->solver, r) / (scale > 0 ? scale : 1);
}

static Error *find_residual(const Stepper *stepper, const double *x, double *r) {
    const NonlinearSystem *system = stepper->system;
    const double start = clock_seconds();
    TRY(system->residual(system->source, stepper->share, x, r));
    stepper->total->solve_seconds += clock_seconds() - start;
    return solver_ignore_free_motions(stepper->solver, r);
}

Error *stepper_measure(Stepper *stepper) {
    TRY(find_residual(stepper, stepper->x, stepper->r));
    stepper->residual = relative_norm(stepper, stepper->r);
    return NULL;
}

Error *stepper_linearize(Stepper *stepper, Linearization how) {
    const NonlinearSystem *system = stepper->system;
    const double start = clock_seconds();
    LinearSystem linear;
    pool_clear(stepper->matrices);
    TRY(system->linearize(system->source, stepper->matrices, stepper->share, stepper->x, how,
                          &linear));
    stepper->total->setup_seconds += clock_seconds() - start;
    if (stepper->cycle_share == stepper->share && stepper->drift < DRIFT_MAX &&
        !linear.viscosity_varies) {
        solver_refresh(stepper->solver, &linear);
        return NULL;
    }
    TRY(solver_update(stepper->solver, &linear));
    stepper->cycle_share = stepper->share;
    stepper->drift = 0;
    stepper->residual = relative_norm(stepper, stepper->r); /* the norm follows the viscosity */
    return NULL;
}

static double relative_update(const Stepper *stepper) {
    const LinearSystem *start = stepper->system->start;
    const size_t size = saddle_velocity_size(&start->k);
    return dense_norm(system_comm(start), size, stepper->update) /
           dense_norm(system_comm(start), size, stepper->x);
}

static Error *search_line(Stepper *stepper, Linearization how, double *length) {
    const size_t size = size_of(stepper);
    for (*length = 1; *length >= SHORTEST_STEP; *length /= 2) {
        for (size_t i = 0; i < size; i++)
            stepper->trial_x[i] = stepper->x[i] + *length * stepper->update[i];
        TRY(find_residual(stepper, stepper->trial_x, stepper->trial_r));
        const double residual = relative_norm(stepper, stepper->trial_r);
        const double allowed =
            how == LINEARIZE_PICARD ? PICARD_GROWTH : 1 - SUFFICIENT_DECREASE * *length;
        if (residual <= allowed * stepper->residual) {
            dense_copy(size, stepper->trial_x, stepper->x);
            dense_copy(size, stepper->trial_r, stepper->r);
            stepper->residual = residual;
            stepper->drift += *length * relative_update(stepper);
            return NULL;
        }
    }
    *length = 0;
    return NULL;
}

Error *stepper_step(Stepper *stepper, Linearization how, double rtol, StepOutcome *outcome) {
    SCRATCH(scratch);
    const int allowed = solver_settings(stepper->solver)->max_iterations;
    const SolveRequest request = {.rhs = stepper->r,
                                  .rtol = rtol,
                                  .max_iterations =
                                      allowed < STEP_ITERATIONS_MAX ? allowed : STEP_ITERATIONS_MAX,
                                  .inner = true};
    SolveResult result;
    TRY(solver_solve(scratch, stepper->solver, request, stepper->update, &result));
    TRY(result_add(stepper->pool, &result, stepper->residual, stepper->total));
    *outcome = (StepOutcome){.iterations = result.iterations};
    return result.residual <= USEFUL_UPDATE ? search_line(stepper, how, &outcome->length) : NULL;
}
