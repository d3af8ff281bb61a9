/* Algebraic upwinding, which lets Gauss-Seidel relax an operator with strong convection. */
#pragma once

#include "sparse/matrix.h"

/* Collective. `a`, a square 1 x 1 matrix, with most of the diffusion
 *
 *     max(0, |a_ij - a_ji| / 2 - max(0, -(a_ij + a_ji) / 2))
 *
 * added between each pair i, j: as much as its convection exceeds its own diffusion. */
Error *upwind(Pool *pool, const Matrix *a, Matrix *upwinded);
