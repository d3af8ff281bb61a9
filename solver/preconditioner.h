/* What FGMRES needs of a preconditioner, and what a preconditioner is built from. */
#pragma once

#include "solver/coarsening/transfer.h"
#include "solver/result.h"
#include "solver/settings.h"
#include "solver/sliced_saddle.h"

typedef struct {
    /* Collective: z is about K^-1 r. Both come from vector_new; `r` is left as it was. */
    void (*apply)(void *state, float *r, float *z);
    /* Optional: makes every later application stronger and dearer. */
    void (*strengthen)(void *state);
    double steps_per_digit; /* the slowest pace that calls for no strengthening */
    void *state;
    int level_count;
    LevelSummary levels[LEVELS_MAX];
} Preconditioner;

/* `system`, `k` and `settings` outlive the preconditioner. */
typedef struct {
    const LinearSystem *system;
    const Saddle *relaxed; /* system->k, upwinded if it is convective */
    const SlicedSaddle *k; /* that, sliced */
    const SolverSettings *settings;
    /* Optional. The system has more pressures than its operators: these are them in terms of those.
     */
    const Matrix *pressure_embedding;
    KeptTransfers *kept; /* optional */
} PreconditionerInput;

/* Collective. */
typedef Error *PreconditionerSetup(Pool *pool, const PreconditionerInput *input,
                                   Preconditioner *preconditioner);

/* In preconditioners/. */
PreconditionerSetup monolithic_setup, ho_amg_setup, btp_setup;
PreconditionerSetup dc_all_setup, dc_skip0_setup, dc_skip1_setup;
