/* The last step of the pipeline: from the assembled problem to its solution. Collective. */
#pragma once

#include "apps/pipeline.h"
#include "fem/permeability.h"

typedef struct {
    SolverSettings settings; /* with the defaults filled in */
    SolveResult result;
    Traffic all_ranks, busiest_rank; /* during the iterations; every rank joins each reduction */
    double *x;

    /* Of a nonlinear problem. The Reynolds numbers are zero without inertia. */
    int nonlinear_steps;
    double reynolds;         /* if no steady flow was found, estimated from the last one */
    double reynolds_reached; /* the highest at which a steady flow was found */
    const char *reynolds_basis;

    /* Of a permeability. Else the one push is the pipeline's own problem, with `x`. */
    Pushes pushes;
    double *pushed_x[3];
    double permeability[3][3]; /* on the mesh's axes */
} Solution;

/* `settings` are as the user gave them. Not converging is no error: see solution->result.stop. */
Error *pipeline_solve(Pool *pool, const Pipeline *pipeline, const SolverSettings *settings,
                      Solution *solution);
