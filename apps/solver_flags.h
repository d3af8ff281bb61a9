/* What the solver has to say, in the words of the command line. */
#pragma once

#include "fem/discretization.h"
#include "solver/solver.h"

/* Of plain Stokes flow with this discretization. The caller sets the traits of other terms. */
SystemTraits solver_flags_traits(int dim, Discretization disc, int ranks);

/* settings_resolve, with a refusal that names the flags and the mend. */
Error *solver_flags_resolve(SolverSettings *settings, SystemTraits traits);

/* Logs the warnings that a result calls for. */
void solver_flags_warn(const SolveResult *result, const Log *log);
