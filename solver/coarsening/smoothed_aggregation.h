/* Smoothed aggregation for one scalar field: one level of sa_amg in the paper's Algorithm 1. */
#pragma once

#include "solver/coarsening/strength.h"
#include "solver/coarsening/transfer.h"

/* A symmetric scalar operator that guides the coarsening of a field. */
typedef struct {
    Matrix a;
    const double *kernel;        /* its near-kernel vector; NULL for ones */
    const int32_t *aggregate_of; /* of a coarse field: its column for each row of the finer one */
} Field;

typedef struct {
    StrengthMeasure *strength;
    bool filtered;  /* smooth along strong connections only, which keeps stretched cells cheap */
    bool has_jumps; /* in its coefficient; filtered smoothing then lets soft rows follow stiff ones
                     */
    int lanczos_steps; /* for the spectral radius of D^-1 A; unused if filtered */
} Coarsening;

/* The paper's: the evolution measure, and one Jacobi step along all connections. */
extern const Coarsening PAPER_COARSENING;

/* Collective. The coarse field has the Galerkin operator r a p. Once it is small, its unknowns
 * belong to fewer ranks. */
Error *smoothed_aggregation(Pool *pool, const Field *fine, const Coarsening *how,
                            Interpolation *interpolation, Field *coarse);
