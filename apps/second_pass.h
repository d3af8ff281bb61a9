/* Keeps a slow flow from drowning in a load that the pressure alone balances, such as gravity or an
 * ambient traction. A residual that is small beside that load may still be larger than the flow. */
#pragma once

#include "solver/solver.h"

/* Collective, after solver_solve has converged. If viscous forces bear almost none of the load,
 * solves once more for the residual, and adds that to `x` and to the account in `result`. Warns if
 * the velocity is not resolved even then. `pool` must be the one that holds the history. */
Error *second_pass_if_needed(Pool *pool, const LinearSystem *system, const SolverSettings *settings,
                             const Log *log, double *x, SolveResult *result);
