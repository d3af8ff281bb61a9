/* Between the system's vectors and the values at all nodes: the map u = T v + g of constraints.h,
 * and its transpose. Both are collective. */
#pragma once

#include "fem/assembly/vector.h"
#include "fem/model.h"

/* From the unknowns `x`, or from zeros if that is NULL. */
Error *fields_create(Pool *pool, const Discrete *discrete, const double *x, Fields *fields);

/* Adds the copies of shared nodes and pressures. */
void nodal_vector_combine(const Discrete *discrete, const NodalVector *vector);

/* Adds `scale` times a combined vector, which it spoils, to one of the system's. */
Error *nodal_vector_add_to_system(const Discrete *discrete, double scale, const NodalVector *vector,
                                  double *sum);
