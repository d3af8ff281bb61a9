/* What the unknowns of discrete_system stand for, for those who take the system elsewhere. */
#pragma once

#include "fem/discrete.h"

typedef enum { UNKNOWN_VELOCITY, UNKNOWN_PRESSURE } UnknownKind;

/* Where this rank's velocity node or pressure `index` lies, in the user's x, y, z. */
void unknown_point(const Discrete *discrete, UnknownKind kind, int32_t index, double point[3]);

/* The user's pressure is this times the system's, plus a constant on each piece of the mesh, plus
 * the rise: what is known to be hydrostatic, or to fall across a periodic cell. The rise is zero
 * for plain Stokes flow on straight cells. */
double unknown_pressure_scale(const Discrete *discrete);
double unknown_pressure_rise(const Discrete *discrete, int32_t index);
