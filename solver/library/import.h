/* From the caller's compressed rows, which may be anything, to a Matrix that can be trusted. */
#pragma once

#include "solver/library/stokes.h"
#include "sparse/matrix.h"

/* An entry this much smaller than the largest of its row is what assembly leaves of a zero. */
static const double ROUNDING_NOISE = 1e-14;

/* The caller's matrices of one name, which are to be added. They have the same number of rows. */
enum { SUMMANDS_MAX = 2 };
typedef struct {
    int count;
    const stokes_matrix *summand[SUMMANDS_MAX];
} Summands;

/* Checks all that can be checked without reading the arrays. */
Error *import_check_description(const stokes_matrix *given);

/* Collective, and all ranks agree on an error in the input. The copy is 1 x 1, in the caller's
 * numbering, and may still repeat a column within a row. `columns` says who owns which. */
Error *import_rows(Pool *pool, const Summands *given, const Halo *columns, bool keep_zeros,
                   Matrix *copy);
