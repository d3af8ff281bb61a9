#include "solver/nonlinear/newton.h"

#include <math.h>
#include <stdio.h>

#include "solver/nonlinear/step.h"
#include "solver/result_sum.h"
#include "sparse/dense.h"

/* The tolerances of the linear solves. Newton's tightens as the steps begin to converge. */
static const double FIRST_GUESS_RTOL = 1e-3, PICARD_RTOL = 0.1;
static const double NEWTON_RTOL = 1e-2, TIGHTEST_RTOL = 1e-4;

/* On the way to the whole inertia, a solution need only lower its first residual by this. */
static const double WAYPOINT_DECREASE = 1e-2;

enum {
    PICARD_STEPS = 2,       /* before Newton's; they reach further */
    STAGE_STEPS_MAX = 15,   /* with inertia, after which less of it is tried */
    VISCOUS_STEPS_MAX = 80, /* without */
    SHORT_STEPS_MAX = 3,    /* in a row, with inertia */
    STAGES_MAX = 30,
};

/* Continuation ends when its stride is below this share of the inertia that it has reached. */
static const double SHORTEST_STRIDE = 0.1;

typedef struct {
    Stepper stepper;
    const Log *log;
    double rtol;
    int steps;
} Search;

static void log_step(const Search *search, Linearization how, StepOutcome outcome) {
    char share[48] = "", length[32] = "";
    if (search->stepper.share < 1)
        snprintf(share, sizeof share, ", %.3g%% of the density", 100 * search->stepper.share);
    if (outcome.length == 0)
        snprintf(length, sizeof length, "; no progress");
    else if (outcome.length < 1)
        snprintf(length, sizeof length, "; length %g", outcome.length);
    log_message(search->log, LOG_NOTE, "step %d (%s%s): residual %.1e after %d iteration%s%s",
                search->steps, how == LINEARIZE_PICARD ? "Picard" : "Newton", share,
                search->stepper.residual, outcome.iterations, outcome.iterations == 1 ? "" : "s",
                length);
}

/* The second choice of Eisenstat and Walker (1996), but no tighter than the goal needs. */
static double newton_rtol(double residual, double previous, double goal) {
    const double rtol = fmin(NEWTON_RTOL, fmax(TIGHTEST_RTOL, pow(residual / previous, 2)));
    const double enough = goal / residual / 2;
    return enough > rtol / 10 ? fmin(enough, PICARD_RTOL) : rtol;
}

/* The steps at one share of the inertia. */
typedef struct {
    double goal;
    int picard_steps; /* still to come */
    int short_steps;  /* the latest, in a row */
    double previous;  /* the residual before the latest step */
    bool converging;  /* that was a whole step, with a fresh derivative */
} Stage;

/* A second step with the same derivative gains about half of what the first did. */
static bool derivative_will_do(const Stage *stage, double residual) {
    return stage->converging && 4 * residual * (residual / stage->previous) < stage->goal;
}

static Error *take_step(Search *search, Stage *stage, Linearization how, StepOutcome *outcome) {
    Stepper *stepper = &search->stepper;
    const bool newton = how == LINEARIZE_NEWTON;
    const bool fresh = !derivative_will_do(stage, stepper->residual);
    if (fresh)
        TRY(stepper_linearize(stepper, how));
    const double rtol =
        newton ? newton_rtol(stepper->residual, stage->previous, stage->goal) : PICARD_RTOL;
    stage->previous = stepper->residual;
    TRY(stepper_step(stepper, how, rtol, outcome));
    stage->converging = newton && fresh && outcome->length == 1;
    stage->short_steps = outcome->length < 1 ? stage->short_steps + 1 : 0;
    search->steps++;
    log_step(search, how, *outcome);
    return NULL;
}

/* Where Newton's step fails and there is no inertia to lessen, Picard's takes over for a while. */
static Error *solve_stage(Search *search, int picard_steps, bool *found) {
    Stepper *stepper = &search->stepper;
    const bool has_inertia = stepper->system->has_inertia;
    TRY(stepper_measure(stepper));
    const double waypoint = stepper->share < 1 ? WAYPOINT_DECREASE * stepper->residual : 0;
    Stage stage = {fmax(search->rtol, waypoint), picard_steps, .previous = stepper->residual};
    int left = has_inertia ? STAGE_STEPS_MAX : VISCOUS_STEPS_MAX;
    for (; !(stepper->residual <= stage.goal) && left > 0; left--) {
        const Linearization how = stage.picard_steps-- > 0 ? LINEARIZE_PICARD : LINEARIZE_NEWTON;
        StepOutcome outcome;
        TRY(take_step(search, &stage, how, &outcome));
        const bool stuck = outcome.length == 0;
        if (has_inertia ? stuck || stage.short_steps == SHORT_STEPS_MAX
                        : stuck && how == LINEARIZE_PICARD)
            break;
        if (stuck)
            stage.picard_steps = PICARD_STEPS;
    }
    *found = stepper->residual <= stage.goal;
    return NULL;
}

/* Leaves `x` at the last solution that it found. */
static Error *continue_in_inertia(Search *search, double *reached) {
    SCRATCH(scratch);
    Stepper *stepper = &search->stepper;
    const size_t size = saddle_size(&stepper->system->start->k);
    double *last, stride = 1;
    NEW_COPY(scratch, last, stepper->x, size);
    *reached = 0;
    for (int stage = 0; stage < STAGES_MAX && *reached < 1; stage++) {
        bool found;
        stepper->share = fmin(1, *reached + stride);
        stride = stepper->share - *reached;
        TRY(solve_stage(search, *reached == 0 ? PICARD_STEPS : 0, &found));
        if (found) {
            *reached = stepper->share;
            stride *= 1.5;
            dense_copy(size, stepper->x, last);
            continue;
        }
        dense_copy(size, last, stepper->x);
        stride /= *reached == 0 ? 4 : 2;
        if (stride < SHORTEST_STRIDE * *reached)
            break;
    }
    stepper->share = 1;
    return *reached < 1 ? stepper_measure(stepper) : NULL;
}

static Error *solve_first_guess(Stepper *stepper) {
    SCRATCH(scratch);
    const SolveRequest request = {.rtol = FIRST_GUESS_RTOL, .inner = true};
    SolveResult result;
    TRY(solver_solve(scratch, stepper->solver, request, stepper->x, &result));
    return result_add(stepper->pool, &result, 1, stepper->total);
}

/* The linear solves tell their details, and the steps have lines of their own. */
static void pass_on_details(void *context, LogKind kind, const char *text) {
    if (kind != LOG_STAGE)
        log_message(context, LOG_DETAIL, "%s", text);
}

static Error *find_solution(Search *search, NewtonResult *result) {
    Stepper *stepper = &search->stepper;
    TRY(solve_first_guess(stepper));
    if (result->total.stop != STOP_CONVERGED)
        return NULL;
    bool found = false;
    if (stepper->system->has_inertia)
        TRY(continue_in_inertia(search, &result->share));
    else
        TRY(solve_stage(search, PICARD_STEPS, &found));
    result->share = found ? 1 : result->share;
    result->steps = search->steps;
    result->total.stop = result->share == 1 ? STOP_CONVERGED : STOP_STAGNATION;
    result->total.residual = stepper->residual;
    result->total.residual_unscaled = stepper->residual;
    result->total.history[result->total.iterations] = stepper->residual;
    return NULL;
}

Error *newton_solve(Pool *pool, const NonlinearSystem *system, const SolverSettings *settings,
                    const Log *log, double *x, NewtonResult *result) {
    SCRATCH(scratch);
    SCRATCH(matrices);
    SOLVER(solver);
    const Log details = {.message = pass_on_details, .context = (void *)log};
    log_message(log, LOG_STAGE, "solving");
    TRY(solver_create(system->start, settings, &details, &solver));

    *result = (NewtonResult){0};
    Search search = {{system, solver, pool, matrices, &result->total, .share = 1, .x = x},
                     .log = log,
                     .rtol = solver_settings(solver)->rtol};
    Stepper *stepper = &search.stepper;
    double **vectors[] = {&stepper->r, &stepper->update, &stepper->trial_x, &stepper->trial_r};
    for (int k = 0; k < LENGTH(vectors); k++)
        NEW(scratch, *vectors[k], saddle_size(&system->start->k));
    return find_solution(&search, result);
}
