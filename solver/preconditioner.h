/* What FGMRES needs of a preconditioner, and what a preconditioner is built from. */
#pragma once

#include "solver/sliced_saddle.h"
#include "solver/solver.h"

typedef struct {
    /* Collective: z is about K^-1 r. Both come from vector_new; `r` is left as it was. */
    void (*apply)(void *state, float *r, float *z);
    /* Optional: makes every later application stronger and dearer. */
    void (*strengthen)(void *state);
    void *state;
    int level_count;
    LevelSummary levels[LEVELS_MAX];
} Preconditioner;

/* All of this outlives the preconditioner. */
typedef struct {
    const LinearSystem *system;
    const SlicedSaddle *k; /* system->k */
    const SolverSettings *settings;
} PreconditionerInput;

/* Collective. */
typedef Error *PreconditionerSetup(Pool *pool, const PreconditionerInput *input,
                                   Preconditioner *preconditioner);

static inline Error *system_assemble(const LinearSystem *system, Pool *pool, Operator which,
                                     Matrix *matrix) {
    return system->assemble(system->source, pool, which, matrix);
}

/* In preconditioners/. */
PreconditionerSetup monolithic_setup, ho_amg_setup, btp_setup;
PreconditionerSetup dc_all_setup, dc_skip0_setup, dc_skip1_setup;
