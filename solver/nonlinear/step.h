/* One step towards the solution of a nonlinear system: linearize, solve, and search along the line.
 * Every function is collective. */
#pragma once

#include "solver/solver.h"
#include "sparse/nonlinear_system.h"

typedef struct {
    const NonlinearSystem *system;
    Solver *solver;
    Pool *pool;     /* of the history */
    Pool *matrices; /* of the latest linear system */
    SolveResult *total;

    double share;    /* of the inertia */
    double *x, *r;   /* the iterate, and its residual at that share */
    double residual; /* the norm of r, relative to the first right-hand side */
    double *update, *trial_x, *trial_r;
    double cycle_share; /* the share that the preconditioner was made for, or 0 */
    double drift;       /* how far x has moved since, relative to itself */
} Stepper;

typedef struct {
    int iterations;
    double length; /* the share of the update that was taken; 0 if x is as it was */
} StepOutcome;

/* Sets `r` and `residual` from `x` and `share`. */
Error *stepper_measure(Stepper *stepper);

/* Gives the solver the linear system at `x`. */
Error *stepper_linearize(Stepper *stepper, Linearization how);

/* Solves the latest linear system to `rtol`, and moves `x`. */
Error *stepper_step(Stepper *stepper, Linearization how, double rtol, StepOutcome *outcome);
