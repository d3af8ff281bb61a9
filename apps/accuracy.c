/* The loop of --accuracy. Each step refines by as much as the estimate calls for, within a limit on
 * the growth, and the step before is kept until the new one has succeeded. */
#include "apps/accuracy.h"

#include "apps/accuracy_check.h"
#include "apps/accuracy_refine.h"
#include "apps/held_log.h"
#include "base/clock.h"
#include "problems/thousands.h"

/* The solver's tolerance as a share of the accuracy, unless the user has set a lower one. It stays
 * within what rounding allows, and what keeps the solver's noise out of the estimate. */
static const double RTOL_SHARE = 1e-4, RTOL_MIN = 1e-10, RTOL_MAX = 1e-7;

/* The error that the solver leaves in a figure may be this many times its residual. */
static const double ERROR_PER_RESIDUAL = 50;

/* A first mesh without a steady flow is refined evenly, by as much as would leave this share of
 * an error: to about four times the cells. A failure on a mesh of RETRY_DOFS_MAX is believed. */
static const double RETRY_SHARE = 0.2;
enum { RETRY_DOFS_MAX = 50000 };

/* All of it lives in the pipeline's mesh_pool. */
typedef struct {
    Solution solution;
    Flow flow;
    Estimate estimate;
    double error; /* from estimate_bound */
    HeldLog held;
} Step;

typedef struct {
    Pipeline *pipeline;
    SolverSettings settings;
    Accuracy *accuracy;
    double lasting; /* the error that no refinement removes */
    double goal;    /* for the rest */
    Step best;
} Loop;

static bool converged(const Step *step) {
    return step->solution.result.stop == STOP_CONVERGED;
}

static Error *solve_and_estimate(const Loop *loop, Step *step) {
    Pipeline *pipeline = loop->pipeline;
    Pool *pool = &pipeline->mesh_pool;
    TRY(pipeline_assemble(pipeline));
    TRY(pipeline_solve(pool, pipeline, &loop->settings, &step->solution));
    if (!converged(step))
        return NULL;
    TRY(flow_create(pool, pipeline->discrete, step->solution.x, &step->flow));
    return accuracy_estimate(pool, pipeline, &step->solution, &step->flow, ESTIMATE_CAUTIOUS,
                             &step->estimate);
}

/* Of the best step's error. The wide margin of a first mesh is gone with the second. */
static double wanted_share(const Loop *loop) {
    const bool first = loop->accuracy->step_count == 1;
    return loop->goal / (first ? estimate_least_bound(&loop->best.estimate) : loop->best.error);
}

static Error *refine(const Loop *loop) {
    Pipeline *pipeline = loop->pipeline;
    const double start = clock_seconds();
    TRY(converged(&loop->best) ? accuracy_refine(pipeline, &loop->settings,
                                                 loop->best.estimate.of_cell, wanted_share(loop))
                               : accuracy_refine(pipeline, &loop->settings, NULL, RETRY_SHARE));
    pipeline->mesh_seconds += clock_seconds() - start;
    return NULL;
}

/* `before` is the pipeline of the best step, or NULL for the first mesh. */
static Error *compute_step(const Loop *loop, const Pipeline *before, Step *step) {
    const Step *coarser = before && converged(&loop->best) ? &loop->best : NULL;
    if (before)
        TRY(refine(loop));
    TRY(solve_and_estimate(loop, step));
    if (coarser && !converged(step))
        return error_new(ERROR_NOT_CONVERGED, "on the next mesh the solver did not converge (%s)",
                         solver_stop_name(step->solution.result.stop));
    step->error = estimate_bound(&step->estimate, coarser ? &coarser->estimate : NULL);
    if (before) {
        loop->pipeline->assemble_seconds += before->assemble_seconds;
        step->solution.result.setup_seconds += loop->best.solution.result.setup_seconds;
        step->solution.result.solve_seconds += loop->best.solution.result.solve_seconds;
    }
    return NULL;
}

static void record(Loop *loop) {
    const Step *step = &loop->best;
    Accuracy *accuracy = loop->accuracy;
    const int64_t dofs = discrete_dofs(loop->pipeline->discrete);
    accuracy->estimated =
        loop->lasting + fmax(step->error, ERROR_PER_RESIDUAL * step->solution.result.residual);
    accuracy->steps[accuracy->step_count++] = (AccuracyStep){dofs, accuracy->estimated};
    log_message(loop->pipeline->log, LOG_NOTE,
                "step %d: %s unknowns, %d iterations, estimated error %.1e", accuracy->step_count,
                thousands(dofs).text, step->solution.result.iterations, accuracy->estimated);
}

/* On an error the pipeline and the best step stay as they were. */
static Error *take_step(Loop *loop, bool first) {
    Pipeline *pipeline = loop->pipeline, before = *pipeline;
    if (!first)
        pipeline->mesh_pool = (Pool){0};
    Step step = {0};
    held_log_open(&pipeline->mesh_pool, before.log, &step.held);
    pipeline->log = &step.held.log;
    Error *error = compute_step(loop, first ? NULL : &before, &step);
    pipeline->log = before.log;
    if (error && !first) {
        pool_clear(&pipeline->mesh_pool);
        *pipeline = before;
        return error;
    }
    if (!first)
        pool_clear(&before.mesh_pool);
    loop->best = step;
    if (!error && converged(&step))
        record(loop);
    return error;
}

/* A mesh that only fits the shape may be too coarse to hold a steady flow with inertia. */
static Error *take_first_step(Loop *loop) {
    TRY(take_step(loop, true));
    Error *obstacle = NULL;
    while (!obstacle && !converged(&loop->best) && loop->best.solution.reynolds > 0 &&
           discrete_dofs(loop->pipeline->discrete) < RETRY_DOFS_MAX) {
        log_message(loop->pipeline->log, LOG_NOTE,
                    "no steady flow on %s unknowns: trying a finer mesh",
                    thousands(discrete_dofs(loop->pipeline->discrete)).text);
        obstacle = take_step(loop, false);
    }
    error_free(obstacle); /* the failure of the solve is the one to report */
    return NULL;
}

static Error *refine_until_settled(Loop *loop) {
    while (loop->best.error > loop->goal) {
        if (loop->accuracy->step_count == ACCURACY_STEPS_MAX)
            return error_input("no run takes more than %d steps", ACCURACY_STEPS_MAX);
        TRY(take_step(loop, false));
    }
    if (loop->lasting + loop->best.error > loop->accuracy->asked)
        return error_input("the first mesh is too coarse to follow the true shape; start from a "
                           "finer one, as with --dofs");
    return NULL;
}

static void warn_of_obstacle(const Loop *loop, const Error *obstacle) {
    /* A step writes no file, so the system can only fail it for memory. */
    const char *cause =
        obstacle->kind == ERROR_SYSTEM ? "the memory holds no finer mesh" : obstacle->message;
    log_message(loop->pipeline->log, LOG_WARNING,
                "the accuracy %g was not reached: %s. The result is that of step %d, whose "
                "estimated error is %.1e",
                loop->accuracy->asked, cause, loop->accuracy->step_count,
                loop->accuracy->estimated);
}

static void warn_of_jump(const Loop *loop) {
    const Pipeline *pipeline = loop->pipeline;
    log_message(pipeline->log, LOG_WARNING,
                "the velocity jumps at the rim of '%s'. The force, torque and mean pressure there "
                "and on the boundaries that touch it grow without limit as the mesh is refined, "
                "so the estimated error leaves them out. Give a velocity that is continuous, as "
                "`flow` does for an inlet",
                pipeline->mesh.boundary.groups[loop->best.estimate.jumping].name);
}

/* Consumes `obstacle`, which is what stopped the refinement, or NULL. */
static void conclude(const Loop *loop, Error *obstacle) {
    const bool jumps = loop->best.estimate.jumping >= 0;
    if (jumps)
        warn_of_jump(loop);
    if (obstacle)
        warn_of_obstacle(loop, obstacle);
    loop->accuracy->reached = !obstacle && !jumps;
    error_free(obstacle);
}

Error *accuracy_solve(Pipeline *pipeline, const SolverSettings *settings, Solution *solution,
                      Flow *flow, Accuracy *accuracy) {
    *accuracy = (Accuracy){.asked = pipeline->the_case->accuracy};
    Loop loop = {.pipeline = pipeline, .settings = *settings, .accuracy = accuracy};
    loop.lasting = estimate_lasting(&pipeline->unsplit);
    loop.goal = fmax(accuracy->asked - loop.lasting, accuracy->asked / 2);
    const double rtol = fmin(fmax(RTOL_SHARE * accuracy->asked, RTOL_MIN), RTOL_MAX);
    loop.settings.rtol = settings->rtol > 0 ? fmin(settings->rtol, rtol) : rtol;
    log_message(pipeline->log, LOG_STAGE, "solving and refining to an accuracy of %g",
                accuracy->asked);
    Error *error = take_first_step(&loop);
    const bool started = !error && converged(&loop.best);
    Error *obstacle = started ? refine_until_settled(&loop) : NULL;
    held_log_release(&loop.best.held);
    if (started)
        conclude(&loop, obstacle);
    *solution = loop.best.solution;
    *flow = loop.best.flow;
    return error;
}
