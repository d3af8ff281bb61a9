/* A fixed, small number of FGMRES steps in single precision: how the paper damps a relaxation
 * without a parameter. */
#pragma once

#include "base/comm.h"

/* K and the relaxation M^-1, both collective. */
typedef struct {
    const Comm *comm;
    size_t size;
    /* y = base + scale K x; `base` may be NULL. */
    void (*product)(const void *context, float scale, const float *x, const float *base, float *y);
    void (*relax)(const void *context, const float *r, float *z);
    const void *context;
} KrylovSystem;

typedef struct Krylov Krylov;

Error *krylov_create(Pool *pool, KrylovSystem system, int steps_max, Krylov **krylov);

static inline int sweeps_max(int before, int after) {
    return before > after ? before : after;
}

/* Collective. Improves x in K x = b. `x_is_zero` saves a product. */
void krylov_relax(const Krylov *krylov, int steps, bool x_is_zero, const float *b, float *x);
