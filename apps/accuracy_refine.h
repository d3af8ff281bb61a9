/* The next mesh of --accuracy. */
#pragma once

#include "apps/pipeline.h"
#include "fem/estimate/estimate.h"

typedef struct {
    double error, wanted; /* of the figures: now, and at most */
} Goal;

/* `flow` and `estimate` are those of the pipeline's mesh. Replaces that mesh by one that is refined
 * towards the goal, as far as one step should go and the memory allows. Frees nothing. */
Error *accuracy_refine(Pipeline *pipeline, const SolverSettings *settings, const Flow *flow,
                       const Estimate *estimate, Goal goal);
