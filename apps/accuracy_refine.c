/* Refines the pipeline's mesh for one step of --accuracy, within the memory that is left. */
#include "apps/accuracy_refine.h"

#include "apps/admission.h"
#include "fem/estimate/demand.h"

/* A mesh that does not fit is tried again with this share of the added cells, unless it would then
 * be no more than GROWTH_MIN times the last. */
static const double RETREAT = 0.6, GROWTH_MIN = 1.2;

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
static Error *gather_errors(Pool *pool, const Pipeline *pipeline, const double *errors,
                            double **gathered) {
    const int32_t children = pipeline->mesh.cell_count / pipeline->unsplit.cell_count;
    NEW_ZERO(pool, *gathered, pipeline->unsplit.cell_count);
    for (int32_t cell = 0; cell < pipeline->mesh.cell_count; cell++)
        (*gathered)[cell / children] += errors ? errors[cell] : 1;
    return NULL;
}

static bool fits(const Pipeline *pipeline, const SolverSettings *settings, const Mesh *mesh) {
    const SolverSettings planned = pipeline_settings(pipeline, settings);
    Case unrefined = *pipeline->the_case;
    unrefined.refine = 0;
    const Admission admission = {pipeline->comm, &unrefined, &planned};
    const double unknowns =
        admission_count(&admission, mesh, &(MeshOrigin){0}, admission_estimate_edges(mesh));
    Error *refusal = admission_check(&admission, mesh->dim, unknowns);
    const bool admitted = !refusal;
    error_free(refusal);
    return admitted;
}

static Error *bisect(Pool *pool, const Pipeline *pipeline, const Demand *demand, Forecast forecast,
                     Mesh *fine) {
    SCRATCH(scratch);
    Bisection request = {0};
    TRY(demand_fill(scratch, demand, forecast, &request));
    TRY(find_periodic_pairs(scratch, pipeline, &request));
    return mesh_bisect(pool, &pipeline->unsplit, &request, pipeline->log, fine);
}

Error *accuracy_refine(Pipeline *pipeline, const SolverSettings *settings, const double *errors,
                       double wanted) {
    SCRATCH(scratch);
    double *gathered;
    Demand demand;
    TRY(gather_errors(scratch, pipeline, errors, &gathered));
    TRY(demand_create(scratch, &pipeline->unsplit, gathered, &demand));
    Forecast forecast = demand_plan(&demand, wanted);
    for (;;) {
        SCRATCH(trial);
        Mesh fine;
        TRY(bisect(trial, pipeline, &demand, forecast, &fine));
        if (fine.cell_count == pipeline->unsplit.cell_count)
            return error_input("the cells that cause the error are as small as rounding allows");
        if (fits(pipeline, settings, &fine)) {
            pool_adopt(&pipeline->mesh_pool, trial);
            return pipeline_take_mesh(pipeline, &fine);
        }
        const Forecast less = demand_forecast(&demand, 0, 1 + RETREAT * (forecast.growth - 1));
        if (less.growth < GROWTH_MIN || less.growth >= forecast.growth)
            return error_out_of_memory();
        forecast = less;
    }
}
