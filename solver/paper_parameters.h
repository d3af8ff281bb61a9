/* The paper's optimal parameters. */
#pragma once

#include "solver/settings.h"
#include "sparse/linear_system.h"

typedef struct {
    double eta_u, eta_p, omega;
} PaperWeights;

/* The weights that the paper found best for the solver, relaxation and kind of mesh in `settings`.
 * Where it has none, they are 1. */
PaperWeights paper_weights(const SolverSettings *settings, SystemTraits traits);
