/* A saddle-point matrix in the form that the solve runs on. Every function is collective. */
#pragma once

#include "sparse/linear_system.h"
#include "sparse/sliced.h"

typedef struct {
    const Comm *comm;
    int components;
    size_t velocity_size, size; /* of a vector on this rank; the pressures follow the velocities */
    Sliced a, b, bt;
} SlicedSaddle;

/* `use` is for sliced_create; A always allows sweeps. */
Error *sliced_saddle_create(Pool *pool, const Saddle *k, int use, SlicedSaddle *sliced);

/* y = base + scale K x. `base` may be NULL for zero, or `y`. */
void sliced_saddle_product(const SlicedSaddle *k, float scale, const float *x, const float *base,
                           float *y);

/* r = b - K x. */
static inline void sliced_saddle_residual(const SlicedSaddle *k, const float *b, const float *x,
                                          float *r) {
    sliced_saddle_product(k, -1, x, b, r);
}

/* y = K x in double precision. Needs SLICED_EXACT. */
void sliced_saddle_exact_product(const SlicedSaddle *k, const float *x, double *y);
