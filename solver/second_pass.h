/* Keeps a slow flow from drowning in a load that the pressure alone balances, such as gravity or an
 * ambient traction. A residual that is small beside that load may still be larger than the flow. */
#pragma once

#include "solver/iteration.h"

/* Collective, after `first` has converged. While the velocity cannot be told from the error that
 * the residual allows, solves again for the residual, and adds that to `x` and to the account in
 * `result`. Sets result->velocity_in_doubt. `pool` must be the one that holds the history. */
Error *second_pass_if_needed(Pool *pool, const Iteration *first, double *x, SolveResult *result);
