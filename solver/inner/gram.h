/* The pressure Laplacian that needs no mesh. */
#pragma once

#include "sparse/matrix.h"

/* Collective: B W B^T, the discrete pressure Laplacian that a divergence B gives. W is diagonal,
 * with `weight` for each owned velocity node, or the identity if that is NULL. */
Error *gram_matrix(Pool *pool, const Matrix *b, const double *weight, Matrix *gram);
