/* What the finite elements hand to the solver if the equations are not linear: their residual, and
 * a linear system at any x. Vectors are those of `start`. */
#pragma once

#include "sparse/linear_system.h"

typedef enum {
    LINEARIZE_PICARD, /* the coefficients are frozen */
    LINEARIZE_NEWTON, /* the whole derivative */
} Linearization;

typedef struct {
    const LinearSystem *start; /* a linear problem whose solution is the first guess */
    bool has_inertia;          /* else `share` changes nothing */

    /* Both are collective. `share`, from 0 to 1, scales the inertia. The residual is the right-hand
     * side less the terms at x. The system has no right-hand side of its own. */
    Error *(*residual)(const void *source, double share, const double *x, double *r);
    Error *(*linearize)(const void *source, Pool *pool, double share, const double *x,
                        Linearization how, LinearSystem *system);
    const void *source;
} NonlinearSystem;
