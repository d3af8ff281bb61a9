/* The profile of developed flow through a patch. */
#pragma once

#include "fem/boundary/patch.h"

/* Collective. Sets `w`, at the patch's nodes, to a multiple of the solution of -div(mu grad w) = 1
 * along the patch. It is zero on the rim and slips along slip walls; where nothing stops it, it is
 * uniform. `mean_speed` matters only if the viscosity depends on the shear rate. */
Error *developed_profile(const Patch *patch, double mean_speed, double *w);
