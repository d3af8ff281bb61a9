/* One method, set up for one system: all that an iteration works with. Every function is
 * collective. */
#pragma once

#include "solver/preconditioner.h"
#include "solver/reformulation.h"
#include "sparse/mixed.h"

typedef struct {
    const LinearSystem *system;
    SolverSettings settings;
    Reformulation reformulation; /* zeros if there is none */
    const LinearSystem *working; /* the system that FGMRES runs on: that one's, or `system` */
    SlicedSaddle k;              /* its K, as the cycle sees it */
    MixedPair b;                 /* its B and B^T, as FGMRES sees them */
    Preconditioner preconditioner;
    int strengthenings;
    float *weight, *inverse_weight; /* NULL, or the weight of each row in the norm */
    int motion_count;
    double **motions; /* an orthonormal basis of the free motions */
    double *work;     /* a vector, where the weights need one */
} Setup;

/* `system` must outlive the set-up, which must not be moved. `settings` are resolved. `kept` may be
 * NULL; see HierarchyPlan. */
Error *setup_create(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                    KeptTransfers *kept, Setup *setup);

/* Takes out of a residual of either system its part along the free motions. */
Error *setup_ignore_free_motions(const Setup *setup, double *r);

/* Of a residual of `system`; see solver_norm. */
double setup_norm(const Setup *setup, const double *r);

/* FgmresSystem's step on the working system with its rows weighted. `context` is the set-up. */
Error *setup_step(const void *context, float *v, float *z, double *w);

/* The preconditioner alone, for `system` and in double precision. */
Error *setup_apply(const Setup *setup, const double *r, double *z);
