/* The solver's public face: settings in, solution and an account of the run out. */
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
    double *history;                    /* iterations + 1 relative residuals, from 1 */
    int level_count;
    LevelSummary levels[LEVELS_MAX];
    double setup_seconds, solve_seconds;
    Traffic traffic; /* of this rank, during the iterations */
} SolveResult;

/* Collective. Solves from a zero guess with resolved settings; `x` has saddle_size places. Logs
 * its stages, the hierarchy and each iteration. Not converging is no error: see result->stop.
 * Only the history is left in `pool`. */
Error *solver_solve(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                    const Log *log, double *x, SolveResult *result);
