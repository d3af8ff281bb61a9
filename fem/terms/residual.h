/* The terms at a given flow, without any matrix. */
#pragma once

#include "fem/assembly/vector.h"
#include "fem/terms/points.h"

/* Collective. Takes the nonlinear terms at a velocity, which must outlive `terms`, and with a
 * density in the user's units. */
Error *terms_follow(Pool *pool, const double *velocity, double density, Terms *terms);

/* The fields on one cell. */
void gather_fields(const Terms *terms, const Fields *fields, int32_t cell, CellVelocity *velocity,
                   double pressure[4]);

/* Collective. Adds the terms of the cells that `chosen` marks, or of all if it is NULL. */
Error *terms_add_residual(const Terms *terms, const Fields *fields, const bool *chosen,
                          const NodalVector *sum);
