/* What a run of stokes_solve found, for the summary and the report. */
#pragma once

#include "apps/console.h"
#include "apps/solve.h"

typedef struct {
    double mesh, assemble, setup, solve, output, total;
} Seconds;

typedef struct {
    const Pipeline *pipeline;
    const Solution *solution;
    const Flow *flow;   /* NULL if the solver did not converge; else the probes are evaluated */
    const char *result; /* the file to open; NULL if none was written */
    Seconds seconds;
    double peak_mb; /* of the largest rank */
} Outcome;
