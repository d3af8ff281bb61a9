/* Smoothed-aggregation AMG for one scalar matrix, with the evolution measure and Jacobi relaxation:
 * the levels for the V-cycles inside btp and inside DLSC's pressure stages. Every function is
 * collective. */
#pragma once

#include "solver/multigrid.h"

typedef struct {
    int components; /* interleaved vectors that one cycle treats at once */
    int pre_sweeps, post_sweeps;
    bool krylov; /* FGMRES steps on Jacobi, in place of sweeps with the weight 4 / (3 rho) */
} ScalarAmgPlan;

/* `m` is symmetric and semidefinite, and rows may be zero. `sliced` is kept; it is made from `m` if
 * it is NULL. */
Error *scalar_amg_create(Pool *pool, const Matrix *m, const Sliced *sliced,
                         const ScalarAmgPlan *plan, Level **top);

/* What its matrices take on this rank. */
int64_t scalar_amg_bytes(const Level *level);

/* Adds the sizes of its levels to those in `preconditioner`, as pressures or as velocities. */
void scalar_amg_summarize(const Level *level, bool pressures, Preconditioner *preconditioner);
