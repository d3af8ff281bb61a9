/* Problems with inertia, or with a viscosity that depends on the shear rate. For those,
 * discrete_system is Stokes flow with the viscosity at a typical shear rate. */
#pragma once

#include "fem/discrete.h"
#include "sparse/nonlinear_system.h"

bool discrete_is_nonlinear(const Discrete *discrete);

/* Lasts as long as `discrete`, which must be nonlinear. */
NonlinearSystem discrete_nonlinear_system(const Discrete *discrete);
