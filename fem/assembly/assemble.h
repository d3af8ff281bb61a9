/* From forms and spaces to matrices. Each row is summed by one thread from the cells around its
 * node, so there are no races and the bits do not depend on the thread count. Collective. */
#pragma once

#include "fem/assembly/space.h"
#include "fem/element/form.h"
#include "sparse/linear_system.h"

typedef enum {
    PATTERN_NONZERO, /* without the entries that are zero up to rounding */
    PATTERN_FULL,    /* every pair of unknowns that share a cell */
} Pattern;

Error *assemble_form(Pool *pool, const Grid *grid, FormKind kind, const Space *test,
                     const Space *trial, Pattern pattern, Matrix *matrix);

/* The values of the basis of `from` at the nodes of `to`. */
Error *assemble_interpolation(Pool *pool, const Grid *grid, const Space *to, const Space *from,
                              Matrix *matrix);

/* LinearSystem.assemble, for a source that begins with its Spaces. */
Error *assemble_operator(const void *source, Pool *pool, Operator which, Matrix *matrix);
