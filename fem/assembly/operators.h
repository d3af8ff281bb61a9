/* The matrices that a preconditioner may ask for. */
#pragma once

#include "fem/assembly/space.h"
#include "sparse/linear_system.h"

typedef struct {
    const Spaces *spaces;
    const double *viscosity; /* the mean in each cell, or NULL if it is 1 everywhere */
} OperatorSource;

/* Makes a LinearSystem's `source`, which points to the arguments. */
Error *operator_source(Pool *pool, const Spaces *spaces, const double *viscosity,
                       const void **source);

/* LinearSystem.assemble, for such a source. */
Error *assemble_operator(const void *source, Pool *pool, Operator which, Matrix *matrix);
