/* The permeability of a periodic cell, from the flows that a unit force drives along each of its
 * periodic directions. The problem must be `pushed`, and have no other drive. Both functions are
 * collective. */
#pragma once

#include "fem/discrete.h"

/* The same problem under each force. They share all but their right-hand sides, and the first is
 * that of discrete_create. The forces are orthonormal, and along the axes if they can be. */
typedef struct {
    int count;
    const Discrete *discrete[3];
} Pushes;

Error *pushes_create(Pool *pool, const Discrete *discrete, Pushes *pushes);

/* From the solution for each: the viscosity times the mean velocity over the whole cell, for a unit
 * force, on the mesh's axes. Across its periodic directions the cell reaches as far as the mesh. */
void pushes_permeability(const Pushes *pushes, double *const solutions[3],
                         double permeability[3][3]);
