/* Rows of a Galerkin product that hold nothing to solve for. Dividing by what is left of them would
 * swamp the whole cycle. */
#pragma once

#include "sparse/matrix.h"

/* Collective. `coarse` is restriction fine P, for some prolongation P. Makes exactly zero each row
 *   - that the restriction cancels to rounding, as for the constant pressure of a closed piece;
 *   - that P all but misses, as for a pressure in a body that the coarse velocities move rigidly.
 *
 * A row that the restriction merely makes small stays, such as that of a chamber behind a throat.
 */
Error *zero_void_rows(const Matrix *fine, const Matrix *restriction, Matrix *coarse);
