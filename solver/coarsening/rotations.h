/* Coarse velocity spaces that hold the rigid rotations.
 *
 * In the stress form a stiff inclusion turns at next to no cost, but a scalar prolongation cannot
 * make it turn without straining it. So each aggregate a gets a second node, whose components are
 * a rotation w_a about its centre c_a (in 2D, a rotation and a dilation). With phi_a the columns of
 * the scalar prolongation, which sum to one,
 *
 *     u(x) = sum over a of phi_a(x) (u_a + w_a x (x - c_a)).
 *
 * On the finest level, every w_a in that sum is the one of the aggregate that x lies in. Rigid
 * motions are the same either way, and the next level, which is the largest, has a third fewer
 * entries. */
#pragma once

#include "solver/coarsening/smoothed_aggregation.h"

/* Where the rows of a level's scalar guide lie. */
typedef struct {
    int dim;
    const double *position; /* dim for each owned row; NULL if the hierarchy has no rotations */
    bool paired;            /* row i stands for two nodes: 2i moves it, and 2i + 1 turns it */
} Sites;

/* Collective. Replaces the scalar interpolation from the coarse `field`, which lives in `pool`, by
 * one of dim x dim blocks. */
Error *rotations_add(Pool *pool, Sites fine, const Field *field, Interpolation *interpolation,
                     Sites *coarse);
