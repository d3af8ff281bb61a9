/* Restarted FGMRES on the true residual, and the reasons to stop it. */
#pragma once

#include "base/log.h"
#include "solver/setup.h"

typedef struct {
    Setup *setup;
    const double *rhs;
    double rtol;
    int max_iterations; /* for result->iterations, with those that it has already */
    const Log *log;
    bool x_is_zero;
    bool adaptive;  /* the default solver: may fall back to a sturdier form */
    bool impatient; /* expects fast progress, and calls slow progress stagnation */
} Iteration;

/* Collective. Improves x, and goes on counting from result->iterations. Sets the stop reason, the
 * residuals and the history of `result`; the history is in `pool`. */
Error *iteration_run(Pool *pool, const Iteration *iteration, double *x, SolveResult *result);

/* Collective. Sets r to the true residual of x, and the two residuals of `result` to its size. */
Error *iteration_residual(const Iteration *iteration, const double *x, double *r,
                          SolveResult *result);
