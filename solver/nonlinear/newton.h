/* The solver of nonlinear systems: Picard's steps, then Newton's, and continuation in the inertia
 * if those do not find the solution at once. */
#pragma once

#include "base/log.h"
#include "solver/result.h"
#include "solver/settings.h"
#include "sparse/nonlinear_system.h"

typedef struct {
    SolveResult
        total;    /* of all linear solves, but `stop` and the residuals are the nonlinear ones */
    int steps;    /* after the first guess */
    double share; /* the most of the inertia at which a solution was found */
} NewtonResult;

/* Collective. Logs a line for each step. `settings` are resolved, and their tolerance is relative
 * to the right-hand side of the first guess. Not converging is no error: `x` is then the solution
 * at result->share. Only the history is left in `pool`. */
Error *newton_solve(Pool *pool, const NonlinearSystem *system, const SolverSettings *settings,
                    const Log *log, double *x, NewtonResult *result);
