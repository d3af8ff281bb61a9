/* Flexible GMRES (Saad, 1993), preconditioned on the right: double precision around a
 * single-precision preconditioner, whose rounding errors it absorbs like any other inexactness. */
#pragma once

#include "base/comm.h"

typedef struct {
    const Comm *comm;
    size_t size;
    /* Collective: z = M^-1 v, and w = K z in double precision. May change v. */
    Error *(*step)(const void *context, float *v, float *z, double *w);
    const void *context;

    /* If above zero, a basis vector is given up once the residual has fallen to this share of what
     * it was then (Saad and Wu, 1996). That ends with the first slow step. The norms that
     * the monitor is told are then only close to the true ones. */
    double retiring_share;
} FgmresSystem;

typedef struct Fgmres Fgmres;

/* For up to `restart` steps in a cycle. Vectors are taken from `pool` as the steps need them. */
Error *fgmres_create(Pool *pool, FgmresSystem system, int restart, Fgmres **fgmres);

/* Told the norm of the residual after each step; returns whether to take another. */
typedef bool FgmresMonitor(void *context, double residual_norm);

/* Collective. One cycle: adds to x a correction that solves K dx = r approximately. `r` must not be
 * zero, and is spoilt. Sets `broke_down` if a step added nothing to the Krylov space. */
Error *fgmres_cycle(Fgmres *fgmres, double *r, FgmresMonitor *monitor, void *context, double *x,
                    bool *broke_down);
