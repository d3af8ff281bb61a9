/* The loops over many long vectors at once. They work through blocks that keep the one vector that
 * is reused in the first-level cache, and stream four others at a time past it. */
#pragma once

#include "sparse/kernels/kernels.h"

enum { BLOCK = 2048, STREAMS = 4 };

INLINE size_t block_length(Span span, size_t at) {
    return span.end - at < BLOCK ? span.end - at : BLOCK;
}

/* Past the last vector, the last one again: it is in cache, and its result is not used. */
INLINE int stream(int k, int count) {
    return k < count ? k : count - 1;
}

INLINE double coefficient(const double *c, int k, int count) {
    return k < count ? c[k] : 0;
}

static void dots(Span span, int count, double *const *v, const double *w, double *products) {
    for (int k = 0; k < count; k++)
        products[k] = 0;
    for (size_t at = span.begin; at < span.end; at += BLOCK)
        for (int k = 0; k < count; k += STREAMS) {
            const double *v0 = v[k], *v1 = v[stream(k + 1, count)];
            const double *v2 = v[stream(k + 2, count)], *v3 = v[stream(k + 3, count)];
            double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
            size_t end = at + block_length(span, at);
#pragma omp simd reduction(+ : s0, s1, s2, s3)
            for (size_t i = at; i < end; i++) {
                s0 += v0[i] * w[i];
                s1 += v1[i] * w[i];
                s2 += v2[i] * w[i];
                s3 += v3[i] * w[i];
            }
            double sums[STREAMS] = {s0, s1, s2, s3};
            for (int j = 0; j < STREAMS && k + j < count; j++)
                products[k + j] += sums[j];
        }
}

/* y[at .. end] += sign times the sum of c[k] v[k], for vectors of either precision. */
#define ADD_BLOCK(Number, sign, count, v, c, y, at, end)                                           \
    for (int k = 0; k < (count); k += STREAMS) {                                                   \
        const Number *v0 = (v)[k], *v1 = (v)[stream(k + 1, count)];                                \
        const Number *v2 = (v)[stream(k + 2, count)], *v3 = (v)[stream(k + 3, count)];             \
        double c0 = (c)[k], c1 = coefficient(c, k + 1, count);                                     \
        double c2 = coefficient(c, k + 2, count), c3 = coefficient(c, k + 3, count);               \
        _Pragma("omp simd") for (size_t i = (at); i < (end); i++)(y)[i] +=                         \
            (sign) * (c0 * v0[i] + c1 * v1[i] + c2 * v2[i] + c3 * v3[i]);                          \
    }

static double subtract(Span span, int count, double *const *v, const double *c, double scale,
                       double *w, float *rounded) {
    double squares = 0;
    for (size_t at = span.begin; at < span.end; at += BLOCK) {
        size_t end = at + block_length(span, at);
        ADD_BLOCK(double, -1, count, v, c, w, at, end)
#pragma omp simd reduction(+ : squares)
        for (size_t i = at; i < end; i++) {
            w[i] *= scale;
            squares += w[i] * w[i];
        }
        for (size_t i = at; rounded && i < end; i++)
            rounded[i] = (float)w[i];
    }
    return squares;
}

static void add_floats(Span span, int count, float *const *z, const double *c, double *x) {
    for (size_t at = span.begin; at < span.end; at += BLOCK) {
        size_t end = at + block_length(span, at);
        ADD_BLOCK(float, 1, count, z, c, x, at, end)
    }
}
