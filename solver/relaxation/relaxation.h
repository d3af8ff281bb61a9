/* What a multigrid level needs of a relaxation, and what a relaxation is built from. */
#pragma once

#include "solver/settings.h"
#include "solver/sliced_saddle.h"

typedef enum {
    RELAX_BEFORE, /* the coarse correction: x is zero on entry */
    RELAX_AFTER,
} RelaxSide;

typedef struct {
    const char *name;
    /* Collective: all the sweeps of one side on K x = b. `b` is left as it was. */
    void (*apply)(void *state, RelaxSide side, float *b, float *x);
    /* Optional, and collective: r = b - K x for what `apply` has just left, with less work. */
    void (*residual)(const void *state, const float *b, const float *x, float *r);
    void *state;
    int64_t bytes, dense_patch_bytes; /* on this rank; see LevelSummary */
} Relaxation;

/* `sliced` and `settings` outlive the relaxation. The double-precision matrices do not. */
typedef struct {
    const Saddle *k;
    const Matrix *velocity_mass; /* NULL if the hierarchy carries none */
    const Matrix *pressure_mass; /* optional, for Uzawa */
    const SlicedSaddle *sliced;
    const SolverSettings *settings;
    int dim;
    int depth;          /* 0 for the system itself */
    bool discontinuous; /* the pressures are three to a cell */
    bool convective;    /* A is not symmetric */
} RelaxationInput;

static inline int relaxation_sweeps(const SolverSettings *settings, RelaxSide side) {
    return side == RELAX_BEFORE ? settings->pre_sweeps : settings->post_sweeps;
}

/* Collective. Rows of B may be empty. */
typedef Error *RelaxationSetup(Pool *pool, const RelaxationInput *input, Relaxation *relaxation);

/* One for each file of this folder. */
RelaxationSetup uzawa_setup, vanka_setup, dlsc_setup, vanka_dlsc_setup;
