/* The pressure step of Uzawa relaxation: a cheap stand-in W for the inverse of the Schur complement
 * that the velocity sweeps see. Both functions are collective. */
#pragma once

#include "solver/sliced_saddle.h"

/* W = s^-1/2 (I - beta N) s^-1/2, where s is that of solver/diagonals.h, and N is the pressure
 * mass matrix scaled to have eigenvalues up to 1. The Schur complement is like a mass matrix, so
 * 1 / s alone does least for the most oscillatory pressures, which no coarser level sees; the
 * factor in brackets evens that out. It is left out if `mass` is NULL. */
Error *uzawa_pressure_create(Pool *pool, const Saddle *k, const Matrix *mass, Sliced *w);

/* Estimates the largest eigenvalue of W (B A~^-1 B^T + C), where A~^-1 is the two sweeps from zero.
 */
Error *uzawa_pressure_gain(const SlicedSaddle *k, const Sliced *w, const Sweep sweeps[2], int steps,
                           double *gain);
