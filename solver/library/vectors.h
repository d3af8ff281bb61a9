/* The caller's vectors, to and from the solver's. Every function is collective. */
#pragma once

#include "solver/library/foreign.h"

/* A right-hand side on its way through the solver. */
typedef struct {
    double *rhs;      /* the solver's */
    double *given;    /* the caller's velocities: those that are given, and zeros */
    double unit;      /* a power of two that rhs is divided by, so that no square overflows */
    double imbalance; /* the share of its norm that was removed, as no flow can meet it */
    bool lopsided;    /* a closed domain's inflow and outflow differ by more than quadrature does */
} Load;

/* f and g may be NULL for zeros. All ranks agree on an error in them. */
Error *vectors_load(Pool *pool, const Foreign *foreign, const double *f, const double *g,
                    Load *load);

/* The solver's x from the caller's guess. */
Error *vectors_guess(const Foreign *foreign, const Load *load, const double *u, const double *p,
                     double *x);

/* The reverse. A pressure that is known only up to a constant gets a mean of zero, in x too. */
void vectors_return(const Foreign *foreign, const Load *load, double *x, double *u, double *p);
