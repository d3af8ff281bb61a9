/* Plain threaded loops over single-precision vectors. */
#include "sparse/vector.h"

#include "base/threads.h"

/* Streaming through a vector is cheap: it takes a long one to pay for threads. */
static int parts_for(size_t size) {
    return threads_parts((int64_t)size / 2);
}

Error *vector_new(Pool *pool, size_t size, float **x) {
    NEW_ZERO(pool, *x, size + VECTOR_SLACK);
    return NULL;
}

void vector_zero(size_t size, float *x) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size) > 1)
    for (size_t i = 0; i < size; i++)
        x[i] = 0;
}

void vector_copy(size_t size, const float *x, float *y) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size) > 1)
    for (size_t i = 0; i < size; i++)
        y[i] = x[i];
}

void vector_combine(size_t size, float a, const float *x, float b, const float *y, float *z) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size) > 1)
    for (size_t i = 0; i < size; i++)
        z[i] = a * x[i] + b * y[i];
}

void vector_scale_add(size_t size, const float *d, const float *x, const float *base, float *y) {
    if (base) {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size) > 1)
        for (size_t i = 0; i < size; i++)
            y[i] = base[i] + d[i] * x[i];
    } else {
#pragma omp parallel for simd schedule(static) if (parallel : parts_for(size) > 1)
        for (size_t i = 0; i < size; i++)
            y[i] = d[i] * x[i];
    }
}

static double dot_range(size_t begin, size_t end, const float *x, const float *y) {
    enum { LANES = 16 }; /* independent sums, which the compiler may vectorize */
    double lane[LANES] = {0}, sum = 0;
    size_t i = begin;
    for (; i + LANES <= end; i += LANES)
        for (int k = 0; k < LANES; k++)
            lane[k] += (double)x[i + k] * y[i + k];
    for (; i < end; i++)
        sum += (double)x[i] * y[i];
    for (int k = 0; k < LANES; k++)
        sum += lane[k];
    return sum;
}

double floats_dot(const Comm *comm, size_t size, const float *x, const float *y) {
    double of_part[THREADS_MAX], sum = 0;
    int parts = parts_for(size);
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        of_part[part] = dot_range(size * part / parts, size * (part + 1) / parts, x, y);
    for (int part = 0; part < parts; part++)
        sum += of_part[part];
    comm_sum(comm, &sum, 1);
    return sum;
}
