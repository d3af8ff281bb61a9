/* The estimate of one solution, and the warning of a mesh that is too coarse. */
#include "apps/accuracy_check.h"

#include <stdio.h>

/* A figure that is 5% off must get a warning, and figures within 0.5% must not. The estimate is
 * more often too high than too low, so the bar lies above the middle of the two. */
static const double WARNING_BAR = 0.022;

static void warn(const Pipeline *pipeline, const Estimate *estimate) {
    const double error = estimate_likely(estimate);
    const bool flat = !pipeline->mesh.cell_bend && estimate->chords > error / 2;
    char amount[32] = "half or more";
    if (error < 0.5)
        snprintf(amount, sizeof amount, "about %.0f%%", 100 * error);
    log_message(pipeline->log, LOG_WARNING,
                "the mesh is too coarse: pressure drops, fluxes, forces or torques may be off by "
                "%s%s. --accuracy 0.01 refines it until the error is 1%%",
                amount, flat ? ", mostly as straight cells miss the curved shape" : "");
}

/* The check of a permeability goes by its first flow, unless another is far stronger: to set up
 * all of them would cost more than the check may. */
static bool first_flow_is_typical(const Solution *solution, const Flow *flow) {
    double first = 0, strongest = 0;
    for (int k = 0; k < 3; k++) {
        first += flow->push[k] * dot3(solution->permeability[k], flow->push);
        strongest = fmax(strongest, solution->permeability[k][k]);
    }
    return first >= strongest / 2;
}

Error *accuracy_estimate(Pool *pool, const Pipeline *pipeline, const Solution *solution,
                         const Flow *flow, EstimateKind kind, Estimate *estimate) {
    Flow flows[ESTIMATE_FLOWS_MAX] = {*flow};
    const bool one = kind == ESTIMATE_LIKELY && first_flow_is_typical(solution, flow);
    const int count = one ? 1 : solution->pushes.count;
    for (int k = 1; k < count; k++)
        TRY(flow_create(pool, solution->pushes.discrete[k], solution->pushed_x[k], &flows[k]));
    TRY(estimate_create(pool, flows, count, pipeline->chords, kind, estimate));
    log_message(pipeline->log, LOG_DETAIL,
                "this mesh alone suggests an error of %.2e; its parts add up to %.2e, with %.2e on "
                "openings and %.2e from the shape",
                estimate_likely(estimate), estimate->error, estimate->openings, estimate->chords);
    return NULL;
}

Error *accuracy_check(const Pipeline *pipeline, const Solution *solution, const Flow *flow) {
    SCRATCH(scratch);
    Estimate estimate;
    TRY(accuracy_estimate(scratch, pipeline, solution, flow, ESTIMATE_LIKELY, &estimate));
    if (estimate.jumping >= 0)
        log_message(pipeline->log, LOG_NOTE,
                    "the velocity jumps at the rim of '%s', so the forces there grow as the mesh "
                    "is refined",
                    pipeline->mesh.boundary.groups[estimate.jumping].name);
    if (estimate_likely(&estimate) > WARNING_BAR)
        warn(pipeline, &estimate);
    return NULL;
}
