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
#include "sparse/linear_system.h"

/* Zero or NULL in a field means the default: for the paper's methods, the paper's value. */
typedef struct {
    const char *solver; /* a name from solver_name */
    const char *relax;  /* a name from solver_relax_name */
    double rtol;
    int max_iterations, restart;

    double eta_u, eta_p;             /* weights on the residual that goes from K0 to K1 */
    double omega;                    /* omega_0 of stationary Vanka; Uzawa's pressure damping */
    int gamma;                       /* cycles on K1 in one defect correction */
    int pre_sweeps, post_sweeps;     /* nu_1 and nu_2 */
    const char *pressure_coarsening; /* "laplacian" (A_p) or "bbt" */
    const char *dlsc_mass;           /* "diagonal" or "identity" */
    const char *dlsc_pressure;       /* "chebyshev" or "amg" */
    bool structured_mesh;            /* selects the paper's parameters for structured meshes */
} SolverSettings;

/* The valid names, by index from 0; NULL past the last. */
const char *solver_name(int index);
const char *solver_relax_name(int index);

/* Fills in the defaults, and refuses with the reason what cannot work. Needs no matrices, so that
 * it can be called before anything slow. */
Error *settings_resolve(SolverSettings *settings, SystemTraits traits);
Error *solver_resolve(SolverSettings *settings, int dim, Discretization disc, int ranks);

/* The peak memory of a whole run with resolved settings, summed over the ranks, per unknown. */
double solver_bytes_per_unknown(const SolverSettings *settings, int dim, Discretization disc);

typedef enum {
    STOP_CONVERGED,
    STOP_ITERATION_LIMIT,
    STOP_STAGNATION,
    STOP_BREAKDOWN,
    STOP_NOT_FINITE,
} StopReason;

/* "converged", "iteration limit", "stagnation", "breakdown", "non-finite values". */
const char *solver_stop_name(StopReason reason);

/* Counts are over all ranks. */
typedef struct {
    const char *relax; /* a relaxation's name, "none" or "direct" */
    int64_t velocities, pressures, entries;
    int64_t relax_bytes;       /* what the relaxation stores */
    int64_t dense_patch_bytes; /* Vanka: what dense inverses of the same patches would take */
} LevelSummary;

enum { LEVELS_MAX = 24 };

typedef struct {
    const char *solver, *relax; /* those that finished the solve */
    StopReason stop;
    int iterations;
    double residual, residual_unscaled; /* true, relative, recomputed in double precision */
    double *history;                    /* iterations + 1 relative residuals, the guess's first */
    int level_count;
    LevelSummary levels[LEVELS_MAX];
    double setup_seconds; /* of the set-ups and updates since the solve before */
    double solve_seconds;
    Traffic traffic; /* of this rank, during the iterations */
} SolveResult;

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

/* With the defaults filled in. Not collective. */
const SolverSettings *solver_settings(const Solver *solver);

Error *solver_solve_once(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                         const Log *log, double *x, SolveResult *result);
