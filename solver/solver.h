/* The solver: an object that is set up once for a system, and then solves for any right-hand side.
 *
 *     SOLVER(solver);
 *     TRY(solver_create(system, &settings, log, &solver));
 *     TRY(solver_solve(pool, solver, (SolveRequest){.rhs = rhs}, x, &result));
 *
 * It works on the communicator of the system's matrices, owns all its memory, and leaves the state
 * of the process as it found it. Two solvers may run on two threads. */
#pragma once

#include "base/log.h"
#include "solver/choice.h"
#include "solver/methods.h"
#include "solver/relaxation/table.h"
#include "solver/result.h"

typedef struct {
    const double *rhs;  /* NULL for the system's own */
    bool from_guess;    /* start from the x that is given, and not from zero */
    double rtol;        /* of the right-hand side's norm; 0 for that of the settings */
    int max_iterations; /* likewise */
    bool inner; /* a step of an outer iteration, which judges the result itself: no second pass */
} SolveRequest;

typedef struct Solver Solver;

/* Frees all that a solver holds, and sets the handle to NULL. Accepts a handle that is NULL. */
void solver_destroy(Solver **solver);

/* Declares a handle that is destroyed when it goes out of scope. */
// NOLINTNEXTLINE(bugprone-macro-parentheses): a declarator
#define SOLVER(name) __attribute__((cleanup(solver_destroy))) Solver *name = NULL

/* Every function below is collective, and vectors have saddle_size places. */

/* Resolves a copy of the settings and sets the method up. The struct `system` is copied; what it
 * points to, the settings' names and `log` (which may be NULL) must last until the next update or
 * the solver's end. On failure *solver is NULL. */
Error *solver_create(const LinearSystem *system, const SolverSettings *settings, const Log *log,
                     Solver **solver);

/* Takes a system with the same unknowns on the same ranks. Its values, patterns and traits may
 * differ, and the old one is not read again. The default method keeps its transfers between levels
 * while they still suit. After a failure the solver can only be updated again, or destroyed. */
Error *solver_update(Solver *solver, const LinearSystem *system);

/* The same for a system that differs only in its momentum operator, and so little that the old
 * preconditioner will do. Not for a viscosity that varies, on which the norm depends too. */
void solver_refresh(Solver *solver, const LinearSystem *system);

/* Logs its stages and each iteration. Not converging is no error: see result->stop. Only the
 * history is left in `pool`. */
Error *solver_solve(Pool *pool, Solver *solver, SolveRequest request, double *x,
                    SolveResult *result);

/* One application of the preconditioner: z is about K^-1 r. It works in single precision, so the
 * Krylov method around it should be a flexible one. */
Error *solver_apply(Solver *solver, const double *r, double *z);

/* The norm in which the solver measures a residual: Euclidean, but where the viscosity varies each
 * row is divided by the root of its stiffness, so that stiff rows do not hide the others. */
double solver_norm(const Solver *solver, const double *r);

/* Takes out of a residual its part along the system's free motions, as the solver does itself. */
Error *solver_ignore_free_motions(const Solver *solver, double *r);

/* With the defaults filled in. Not collective. */
const SolverSettings *solver_settings(const Solver *solver);
