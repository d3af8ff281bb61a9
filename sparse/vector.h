/* Single-precision vectors of owned values, and threaded operations on them. */
#pragma once

#include "base/comm.h"

/* Numbers past the end that may be read: the kernels load two or three components as four. */
enum { VECTOR_SLACK = 2 };

/* Zeros, with that slack. */
Error *vector_new(Pool *pool, size_t size, float **x);

void vector_zero(size_t size, float *x);
void vector_copy(size_t size, const float *x, float *y);

/* z = a x + b y; z may be x or y. */
void vector_combine(size_t size, float a, const float *x, float b, const float *y, float *z);

/* y = base + d x, entry by entry. `base` may be NULL for zero; y may be x or `base`. */
void vector_scale_add(size_t size, const float *d, const float *x, const float *base, float *y);

/* Collective; summed in double precision. */
double floats_dot(const Comm *comm, size_t size, const float *x, const float *y);
