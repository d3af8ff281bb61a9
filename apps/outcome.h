/* What a run of stokes_solve found, for the summary and the report. */
#pragma once

#include "apps/accuracy.h"

typedef struct {
    double mesh, assemble, setup, solve, check, output, total;
} Seconds;

typedef struct {
    const Pipeline *pipeline;
    const Solution *solution;
    const Flow *flow; /* NULL if the solver did not converge; else the probes are evaluated */
    const Accuracy *accuracy; /* NULL unless there is a flow, and one was asked for */
    const char *result;       /* the file to open; NULL if none was written */
    Seconds seconds;
    double peak_mb; /* of the largest rank */
} Outcome;
