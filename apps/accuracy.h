/* The loop of --accuracy. An error is relative: the worst over the pressure drops, fluxes, forces
 * and torques, each against the largest of its kind. */
#pragma once

#include "apps/solve.h"

enum { ACCURACY_STEPS_MAX = 16 };

typedef struct {
    int64_t dofs;
    double estimated;
} AccuracyStep;

typedef struct {
    double asked;
    double estimated; /* of the result: that of the last step */
    bool reached;     /* if not, a warning has said why */
    int step_count;
    AccuracyStep steps[ACCURACY_STEPS_MAX];
} Accuracy;

/* For a case with an accuracy, after pipeline_mesh and in place of pipeline_assemble,
 * pipeline_solve and flow_create. Solves, estimates and refines, and logs a line for each step.
 * The pipeline is left with the mesh, probes and system of the result, and holds the memory of the
 * solution and the flow. All seconds are sums over the steps. If the first solve does not converge,
 * `flow` and `accuracy` are not set: see solution->result.stop. */
Error *accuracy_solve(Pipeline *pipeline, const SolverSettings *settings, Solution *solution,
                      Flow *flow, Accuracy *accuracy);
