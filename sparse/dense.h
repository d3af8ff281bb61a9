/* Double-precision vectors, in the few fused passes that a Krylov method needs. */
#pragma once

#include "base/comm.h"

/* Collective: products[k] = v[k] . w, for k < count. */
Error *dense_dots(const Comm *comm, size_t size, int count, double *const *v, const double *w,
                  double *products);

/* Collective. */
double dense_norm(const Comm *comm, size_t size, const double *x);

/* Collective: w = scale (w - sum of c[k] v[k]), copied to `rounded` unless that is NULL.
 * Returns the new norm of w. */
double dense_subtract(const Comm *comm, size_t size, int count, double *const *v, const double *c,
                      double scale, double *w, float *rounded);

/* x += sum of c[k] z[k]. */
void dense_add_floats(size_t size, int count, float *const *z, const double *c, double *x);

/* y = scale x, from one precision to the other. */
void dense_from_single(size_t size, double scale, const float *x, double *y);
void dense_to_single(size_t size, double scale, const double *x, float *y);

/* y = d x, entry by entry; y may be x. */
void dense_scale(size_t size, const float *d, const double *x, double *y);

/* y += x. */
void dense_add(size_t size, const double *x, double *y);

/* y = x, or zero if x is NULL. */
void dense_copy(size_t size, const double *x, double *y);
