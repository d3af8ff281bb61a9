/* The viscosity at the points of quadrature. Every function is collective. Nothing is sampled if
 * it is one constant. A value that is not positive and finite is an input error that names the
 * place. */
#pragma once

#include "fem/terms/terms.h"

/* Sets the typical shear rate of a flow that a speed and a stress drive, both in the user's units.
 * Samples the viscosity at that rate, and takes its geometric mean for the reference. */
Error *viscosities_start(Pool *pool, double speed, double stress, Terms *terms);

/* Samples it again at terms->velocity, if it depends on the shear rate. */
Error *viscosities_follow(Pool *pool, Terms *terms);

/* The geometric mean over the volume, in the user's units. */
double viscosities_mean(const Terms *terms);

/* The largest mean over a cell, divided by the least. */
double viscosities_contrast(const Terms *terms);
