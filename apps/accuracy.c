/* The loop of --accuracy. Each step refines by as much as the estimate calls for, within a limit on
 * the growth, and the step before is kept until the new one has succeeded. */
#include "apps/accuracy.h"

#include "apps/accuracy_refine.h"
#include "apps/held_log.h"
#include "base/clock.h"
#include "problems/thousands.h"
#include <stdio.h>
#include <stdlib.h>

/* The solver's tolerance as a share of the accuracy, unless the user has set one. */
static const double RTOL_SHARE = 1e-4;

/* One mesh alone is trusted if its estimate is below this share of the accuracy. */
static const double SURE_SHARE = 1.0 / 30;

/* All of it lives in the pipeline's mesh_pool. */
typedef struct {
    Solution solution;
    Flow flow;
    Estimate estimate;
    double error; /* the safe form of estimate.cells */
    HeldLog held;
} Step;

typedef struct {
    Pipeline *pipeline;
    SolverSettings settings;
    Accuracy *accuracy;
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
    return estimate_create(pool, &step->flow, pipeline->gaps, &step->estimate);
}

/* `before` is the pipeline of the best step, or NULL for the first mesh. */
static Error *compute_step(const Loop *loop, const Pipeline *before, Step *step) {
    Pipeline *pipeline = loop->pipeline;
    if (before) {
        const double start = clock_seconds();
        const Goal goal = {loop->best.error, loop->accuracy->asked};
        TRY(accuracy_refine(pipeline, &loop->settings, &loop->best.flow, &loop->best.estimate,
                            goal));
        pipeline->mesh_seconds += clock_seconds() - start;
    }
    TRY(solve_and_estimate(loop, step));
    step->error = step->estimate.cells;
    if (!before)
        return NULL;
    if (!converged(step))
        return error_new(ERROR_NOT_CONVERGED, "on the next mesh the solver did not converge (%s)",
                         solver_stop_name(step->solution.result.stop));
    step->error *= estimate_correction(&step->estimate, &loop->best.estimate);
    pipeline->assemble_seconds += before->assemble_seconds;
    step->solution.result.setup_seconds += loop->best.solution.result.setup_seconds;
    step->solution.result.solve_seconds += loop->best.solution.result.solve_seconds;
    return NULL;
}

static void record(Loop *loop) {
    const Step *step = &loop->best;
    Accuracy *accuracy = loop->accuracy;
    const int64_t dofs = discrete_dofs(loop->pipeline->discrete);
    accuracy->estimated = step->error + step->estimate.chords;
    accuracy->steps[accuracy->step_count++] = (AccuracyStep){dofs, accuracy->estimated};
    log_message(loop->pipeline->log, LOG_NOTE,
                "step %d: %s unknowns, %d iterations, estimated error %.1e", accuracy->step_count,
                thousands(dofs).text, step->solution.result.iterations, accuracy->estimated);
    if (getenv("EST")) {
        fprintf(stderr, "STEP %lld %d %g %g %g %g", (long long)dofs,
                step->solution.result.iterations, step->estimate.bulk, step->estimate.rim,
                step->estimate.chords, step->error);
        for (int g = 0; g < step->estimate.figures.group_count; g++) {
            const BoundaryFigures *f = &step->flow.boundaries[g];
            fprintf(stderr, " | %s %.14g %.14g %.14g %.14g %.14g %.14g %.14g %.14g",
                    loop->pipeline->mesh.boundary.groups[g].name, f->flux, f->mean_pressure,
                    f->force[0], f->force[1], f->force[2], f->torque[0], f->torque[1],
                    f->torque[2]);
        }
        fprintf(stderr, "\n");
    }
}

/* On an error the pipeline and the best step stay as they were. */
static Error *take_step(Loop *loop) {
    Pipeline *pipeline = loop->pipeline, before = *pipeline;
    const bool first = loop->accuracy->step_count == 0;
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

static bool is_settled(const Loop *loop) {
    const Accuracy *accuracy = loop->accuracy;
    return loop->best.error <= accuracy->asked * (accuracy->step_count == 1 ? SURE_SHARE : 1);
}

static Error *refine_until_settled(Loop *loop) {
    while (!is_settled(loop)) {
        if (loop->accuracy->step_count == ACCURACY_STEPS_MAX)
            return error_input("%d steps are the most", ACCURACY_STEPS_MAX);
        TRY(take_step(loop));
    }
    return NULL;
}

Error *accuracy_solve(Pipeline *pipeline, const SolverSettings *settings, Solution *solution,
                      Flow *flow, Accuracy *accuracy) {
    *accuracy = (Accuracy){.asked = pipeline->the_case->accuracy};
    Loop loop = {.pipeline = pipeline, .settings = *settings, .accuracy = accuracy};
    if (settings->rtol == 0)
        loop.settings.rtol = fmax(RTOL_SHARE * accuracy->asked, 1e-10);
    log_message(pipeline->log, LOG_STAGE, "solving and refining to an accuracy of %g",
                accuracy->asked);
    Error *error = take_step(&loop);
    Error *obstacle = error || !converged(&loop.best) ? NULL : refine_until_settled(&loop);
    held_log_release(&loop.best.held);
    if (obstacle)
        log_message(pipeline->log, LOG_WARNING, "%s", obstacle->message);
    accuracy->reached = !obstacle;
    error_free(obstacle);
    *solution = loop.best.solution;
    *flow = loop.best.flow;
    return error;
}
