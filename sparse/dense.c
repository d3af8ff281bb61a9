/* Spreads the kernels for double-precision vectors over threads, and sums over the ranks. */
#include "sparse/dense.h"

#include <math.h>

#include "sparse/kernels/kernels.h"

static int parts_for(size_t size, int vectors) {
    return threads_parts((int64_t)size * vectors / 2);
}

/* Parts begin on cache lines. */
static Span span_part(size_t size, int part, int parts) {
    size_t lines = size / 16;
    return (Span){lines * part / parts * 16,
                  part + 1 == parts ? size : lines * (part + 1) / parts * 16};
}

/* In the order of the parts, so that the bits do not depend on timing. */
static void sum_parts(const Comm *comm, int parts, int count, const double *of_part, double *sums) {
    for (int k = 0; k < count; k++) {
        sums[k] = 0;
        for (int part = 0; part < parts; part++)
            sums[k] += of_part[part * count + k];
    }
    comm_sum(comm, sums, count);
}

Error *dense_dots(const Comm *comm, size_t size, int count, double *const *v, const double *w,
                  double *products) {
    SCRATCH(scratch);
    int parts = parts_for(size, count);
    double *of_part;
    NEW(scratch, of_part, parts * count);
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        kernels()->dots(span_part(size, part, parts), count, v, w, &of_part[part * count]);
    sum_parts(comm, parts, count, of_part, products);
    return NULL;
}

double dense_norm(const Comm *comm, size_t size, const double *x) {
    int parts = parts_for(size, 1);
    double of_part[THREADS_MAX], square;
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        kernels()->dots(span_part(size, part, parts), 1, (double *const *)&x, x, &of_part[part]);
    sum_parts(comm, parts, 1, of_part, &square);
    return sqrt(square);
}

double dense_subtract(const Comm *comm, size_t size, int count, double *const *v, const double *c,
                      double scale, double *w, float *rounded) {
    int parts = parts_for(size, count + 1);
    double of_part[THREADS_MAX], square;
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        of_part[part] =
            kernels()->subtract(span_part(size, part, parts), count, v, c, scale, w, rounded);
    sum_parts(comm, parts, 1, of_part, &square);
    return sqrt(square);
}

void dense_add_floats(size_t size, int count, float *const *z, const double *c, double *x) {
    int parts = parts_for(size, count);
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        kernels()->add_floats(span_part(size, part, parts), count, z, c, x);
}

void dense_from_single(size_t size, double scale, const float *x, double *y) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size, 1) > 1)
    for (size_t i = 0; i < size; i++)
        y[i] = scale * x[i];
}

void dense_to_single(size_t size, double scale, const double *x, float *y) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size, 1) > 1)
    for (size_t i = 0; i < size; i++)
        y[i] = (float)(scale * x[i]);
}

void dense_scale(size_t size, const float *d, const double *x, double *y) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size, 1) > 1)
    for (size_t i = 0; i < size; i++)
        y[i] = d[i] * x[i];
}

void dense_add(size_t size, const double *x, double *y) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size, 1) > 1)
    for (size_t i = 0; i < size; i++)
        y[i] += x[i];
}

void dense_copy(size_t size, const double *x, double *y) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size, 1) > 1)
    for (size_t i = 0; i < size; i++)
        y[i] = x ? x[i] : 0;
}
