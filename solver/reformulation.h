/* A system that is easier to iterate on than the one given, and the way there and back. */
#pragma once

#include "sparse/linear_system.h"

/* If x solves `system` for reduce(rhs), then expand(rhs, x) solves the given one. Both are
 * collective. */
typedef struct {
    LinearSystem system;
    Error *(*reduce)(const void *context, const double *rhs, double *working_rhs);
    Error *(*expand)(const void *context, const double *rhs, const double *working_x, double *x);
    const void *context;
    const Matrix *pressure_embedding; /* see PreconditionerInput */
} Reformulation;

/* The next two are collective, and `given` must outlive the result. */

/* The system's own condensation. */
Error *reformulate_condensed(Pool *pool, const LinearSystem *given, Reformulation *form);

/* Makes the pressure of each outlet an unknown, after the pressures of rank 0. */
Error *reformulate_outlets(Pool *pool, const LinearSystem *given, Reformulation *form);

/* Takes over the momentum terms of a new `given`, whose other parts are as before. Not collective,
 * and not for a condensation, whose terms are its own. */
void reformulation_refresh(Reformulation *form, const LinearSystem *given);
