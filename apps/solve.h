/* The last step of the pipeline: from the assembled problem to its solution. Collective. */
#pragma once

#include "apps/pipeline.h"

typedef struct {
    SolverSettings settings; /* with the defaults filled in */
    SolveResult result;
    Traffic all_ranks, busiest_rank; /* during the iterations; every rank joins each reduction */
    double *x;
} Solution;

/* `settings` are as the user gave them. Not converging is no error: see solution->result.stop. */
Error *pipeline_solve(Pool *pool, const Pipeline *pipeline, const SolverSettings *settings,
                      Solution *solution);
