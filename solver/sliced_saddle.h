/* A saddle-point matrix in the form that the cycle runs on. Every function is collective. */
#pragma once

#include "sparse/linear_system.h"
#include "sparse/sliced.h"

typedef struct {
    const Comm *comm;
    int components;
    size_t velocity_size, size; /* of a vector on this rank; the pressures follow the velocities */
    bool has_pressures, has_blocks, has_c;

    /* Each row of A is in one of these: in `blocks`, written out, if the coupling does more
     * in it than to hold the directions of a projector. */
    Sliced a, blocks;
    Sliced b, bt, c;
} SlicedSaddle;

/* `a_use` is for sliced_create on the scalar rows of A. */
Error *sliced_saddle_create(Pool *pool, const Saddle *k, SlicedUse a_use, SlicedSaddle *sliced);

/* Of a scalar matrix that has been sliced already, whose memory it shares. */
SlicedSaddle sliced_saddle_without_pressures(const Sliced *a);

/* y = base + scale K x. `base` may be NULL for zero, or `y`. */
void sliced_saddle_product(const SlicedSaddle *k, float scale, const float *x, const float *base,
                           float *y);

/* The same for A alone. */
void sliced_saddle_momentum(const SlicedSaddle *k, float scale, const float *u, const float *base,
                            float *y);

/* The same for the continuity rows alone: `base` and `y` hold only those. */
void sliced_saddle_continuity(const SlicedSaddle *k, float scale, const float *x, const float *base,
                              float *y);

/* r = b - K x. */
static inline void sliced_saddle_residual(const SlicedSaddle *k, const float *b, const float *x,
                                          float *r) {
    sliced_saddle_product(k, -1, x, b, r);
}

/* One sweep on A u = f; see sliced_sweep. Needs SLICED_SWEEPS. */
void sliced_saddle_sweep(const SlicedSaddle *k, Sweep how, float *f, float *u);
