/* Restarted FGMRES on the true residual, and the reasons to stop it. */
#pragma once

#include "solver/preconditioner.h"

typedef struct {
    const LinearSystem *system;
    const Condensation *condensation; /* if set, FGMRES runs on its small system */
    const SlicedSaddle *k;            /* of the system that FGMRES runs on */
    const Preconditioner *preconditioner;
    const SolverSettings *settings;
    const Log *log;
    bool adaptive; /* the default solver: may restart early, and calls slow progress stagnation */
} Iteration;

/* Collective. Improves x, which is zero if result->iterations is, and goes on counting from there.
 * Sets the stop reason, the residuals and the history of `result`; the history is in `pool`. */
Error *iteration_run(Pool *pool, const Iteration *iteration, double *x, SolveResult *result);
