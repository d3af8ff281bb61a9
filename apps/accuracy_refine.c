/* Chooses how far one step of --accuracy goes, and refines. */
#include "apps/accuracy_refine.h"

#include "apps/admission.h"
#include "fem/estimate/demand.h"
#include <stdio.h>
#include <stdlib.h>

/* A step aims at this share of the error that is wanted, so that a near miss costs no other. */
static const double AIM = 0.6;

/* It cuts the error to this share at least, so that the change of the figures tells something. */
static const double LEAST_PROGRESS = 0.4;

/* The forecast of a larger growth than this is not trusted. A step that cannot reach the goal
 * leaves LAST_GROWTH to the next, and so costs little beside it. */
static const double GROWTH_MAX = 8, LAST_GROWTH = 4;

static Forecast plan(const Demand *demand, double sum, Goal goal) {
    const double target = sum * fmin(AIM * goal.wanted / goal.error, LEAST_PROGRESS);
    const Forecast whole_way = demand_forecast(demand, target, GROWTH_MAX * LAST_GROWTH);
    if (whole_way.growth <= GROWTH_MAX)
        return whole_way;
    return demand_forecast(demand, target, fmin(whole_way.growth / LAST_GROWTH, GROWTH_MAX));
}

static Error *find_periodic_pairs(Pool *pool, const Pipeline *pipeline, Bisection *request) {
    const int group_count = pipeline->mesh.boundary.group_count;
    const Condition *conditions = pipeline->posed.problem.conditions;
    int(*pairs)[2];
    NEW(pool, pairs, group_count);
    for (int g = 0; g < group_count; g++)
        if (conditions[g].kind == CONDITION_PERIODIC && g < conditions[g].partner) {
            pairs[request->periodic_count][0] = g;
            pairs[request->periodic_count++][1] = conditions[g].partner;
        }
    request->periodic = (const int(*)[2])pairs;
    return NULL;
}

/* The cells 3 c, 3 c + 1 and 3 c + 2 of a barycentric split lie in the cell c. */
static Error *gather_errors(Pool *pool, const Pipeline *pipeline, const Estimate *estimate,
                            double **error) {
    const int32_t children = pipeline->mesh.cell_count / pipeline->unsplit.cell_count;
    NEW_ZERO(pool, *error, pipeline->unsplit.cell_count);
    for (int32_t cell = 0; cell < pipeline->mesh.cell_count; cell++)
        (*error)[cell / children] += estimate->of_cell[cell];
    return NULL;
}

Error *accuracy_refine(Pipeline *pipeline, const SolverSettings *settings, const Flow *flow,
                       const Estimate *estimate, Goal goal) {
    SCRATCH(scratch);
    double *error;
    Demand demand;
    Bisection request = {0};
    Mesh fine;
    (void)settings, (void)flow;
    TRY(gather_errors(scratch, pipeline, estimate, &error));
    TRY(demand_create(scratch, &pipeline->unsplit, error, NULL, &demand));
    const Forecast forecast = plan(&demand, estimate->cells, goal);
    TRY(demand_fill(scratch, &demand, forecast, &request));
    TRY(find_periodic_pairs(scratch, pipeline, &request));
    TRY(mesh_bisect(&pipeline->mesh_pool, &pipeline->unsplit, &request, pipeline->log, &fine));
    if (getenv("EST"))
        fprintf(stderr, "PLAN growth %.2f (real %.2f) error %.2e\n", forecast.growth,
                (double)fine.cell_count / pipeline->unsplit.cell_count, forecast.error);
    return pipeline_take_mesh(pipeline, &fine);
}
