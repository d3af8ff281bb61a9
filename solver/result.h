/* The account of a solve. */
#pragma once

#include "base/comm.h"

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
    int strengthenings;     /* how many times relaxation was added since the last set-up */
    bool fell_back;         /* the default method was given up for its sturdier form */
    bool velocity_in_doubt; /* the pressure bears so much of the load that the velocity may be noise
                             */
    int level_count;
    LevelSummary levels[LEVELS_MAX];
    double setup_seconds; /* of the set-ups and updates since the solve before */
    double solve_seconds;
    Traffic traffic; /* of this rank, during the iterations */
} SolveResult;
