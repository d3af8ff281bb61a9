/* What inertia does to a flow: its Reynolds number, and the signs that it is not well computed.
 * Both functions are collective, and take a solution of the discrete problem. */
#pragma once

#include "fem/discrete.h"

typedef struct {
    double number;
    char basis[256]; /* the speed, length and viscosity that it is made of, in words */
} Reynolds;

Error *reynolds_measure(const Discrete *discrete, const double *x, Reynolds *reynolds);

/* Warns of fluid that flows back in through an outlet, and of cells that are too coarse. */
Error *reynolds_warn(const Discrete *discrete, const double *x, const Log *log);
