/* From the caller's compressed rows, which may be anything, to a Matrix that can be trusted. */
#pragma once

#include "solver/library/stokes.h"
#include "sparse/matrix.h"

/* An entry this much smaller than the largest of its row is what assembly leaves of a zero. */
static const double ROUNDING_NOISE = 1e-14;

/* Checks all that can be checked without reading the arrays. */
Error *import_check_description(const stokes_matrix *given);

/* Collective, and all ranks agree on an error in the input. The copy is 1 x 1, in the caller's
 * numbering, and may still repeat a column within a row. `columns` says who owns which. */
Error *import_rows(Pool *pool, const stokes_matrix *given, const Halo *columns, bool keep_zeros,
                   Matrix *copy);
