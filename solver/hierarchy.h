/* The paper's Algorithm 1: smoothed aggregation field by field, and Galerkin coarse operators.
 * One scalar hierarchy serves all the velocity components. Every function is collective. */
#pragma once

#include "solver/coarsening/rotations.h"
#include "solver/coarsening/smoothed_aggregation.h"
#include "solver/multigrid.h"

/* The matrices of one level, in double precision. They are needed only during the set-up. */
typedef struct {
    Saddle k;
    Field velocity, pressure;         /* the guides: A or its viscous part, and A_p or B B^T */
    Sites sites;                      /* optional: the coarser levels then have rotations */
    const Matrix *velocity_mass;      /* optional; carried down by Galerkin products */
    const SlicedSaddle *sliced;       /* optional: this level's K, if it has been sliced already */
    const Matrix *pressure_embedding; /* optional: K's pressures in terms of the guide's */
} LevelMatrices;

typedef struct {
    Coarsening coarsening;
    RelaxationSetup *relaxation;
    bool skip_top_relaxation;
    bool convective;        /* each level is upwinded, after the next has been made from it */
    int64_t coarsest_nodes; /* optional: stop coarsening early, at this many nodes a field */
    int top_depth;          /* how many levels lie above this hierarchy */
    int dim;
    const SolverSettings *settings;
    KeptTransfers *kept; /* optional: filled if it is empty, and else used in place of the guides */
} HierarchyPlan;

Error *hierarchy_build(Pool *pool, const LevelMatrices *top, const HierarchyPlan *plan,
                       Level **level);

/* The same for a caller that has made the top level itself. */
Error *hierarchy_build_below(Pool *pool, const LevelMatrices *top, const HierarchyPlan *plan,
                             Level *level);

typedef struct {
    LevelMatrices matrices;
    Transfer transfer; /* from it to the finer level */
    Matrix velocity_mass;
} CoarseLevel;

/* One step of coarsening. */
Error *hierarchy_coarsen(Pool *pool, const LevelMatrices *fine, const Coarsening *how,
                         CoarseLevel *coarse);
