/* The paper's Algorithm 1: smoothed aggregation field by field, and Galerkin coarse operators.
 * One scalar hierarchy serves all the velocity components. Every function is collective. */
#pragma once

#include "solver/multigrid.h"

/* The matrices of one level, in double precision. They are needed only during the set-up. */
typedef struct {
    Field velocity; /* A */
    Field pressure; /* A_p, or B B^T */
    Matrix b;
    const Matrix *velocity_mass; /* optional; carried down by Galerkin products */
    const SlicedSaddle *sliced;  /* optional: this level's K, if it has been sliced already */
} Grid;

typedef struct {
    Coarsening coarsening;
    RelaxationSetup *relaxation;
    bool skip_top_relaxation;
    int64_t coarsest_nodes; /* optional: stop coarsening early, at this many nodes a field */
    int top_depth;          /* how many levels lie above this hierarchy */
    int dim;
    const SolverSettings *settings;
} HierarchyPlan;

Error *hierarchy_build(Pool *pool, const Grid *top, const HierarchyPlan *plan, Level **level);

typedef struct {
    Grid grid;
    Interpolation velocity, pressure; /* from it to the finer grid */
    Matrix velocity_mass;
} CoarseGrid;

/* One step of that, for a caller that makes the top level itself. */
Error *hierarchy_coarsen(Pool *pool, const Grid *fine, const Coarsening *how, CoarseGrid *coarse);

/* R_p B P_u; `velocity` may be NULL for the identity. A row that cancels to rounding noise, as that
 * of the constant pressure of a closed piece does, is made exactly zero. */
Error *coarsen_divergence(Pool *pool, const Matrix *b, const Interpolation *velocity,
                          const Interpolation *pressure, Matrix *coarse);

/* That last step alone, for any `coarse` whose rows are `restriction` times those of `fine`. */
Error *zero_cancelled_rows(const Matrix *fine, const Matrix *restriction, Matrix *coarse);
