/* Chebyshev iteration by the three-term recurrence, which unlike the monomial form is stable in
 * single precision. */
#include "solver/inner/chebyshev.h"

#include "sparse/vector.h"

static size_t size_of(const Chebyshev *chebyshev) {
    return (size_t)chebyshev->m->rows * chebyshev->m->shape.per_row;
}

Error *chebyshev_create(Pool *pool, const Sliced *m, double lower, double upper,
                        Chebyshev *chebyshev) {
    *chebyshev = (Chebyshev){.m = m, .lower = lower, .upper = upper};
    TRY(vector_new(pool, size_of(chebyshev), &chebyshev->residual));
    return vector_new(pool, size_of(chebyshev), &chebyshev->update);
}

/* update = momentum update + weight r, and x += update, in one pass. */
static void advance(size_t size, float momentum, float weight, const float *r, float *update,
                    bool from_zero, float *x) {
    bool threaded = threads_parts((int64_t)size) > 1;
    if (from_zero) {
#pragma omp parallel for simd schedule(static) if (parallel : threaded)
        for (size_t i = 0; i < size; i++)
            x[i] = update[i] = weight * r[i];
        return;
    }
#pragma omp parallel for simd schedule(static) if (parallel : threaded)
    for (size_t i = 0; i < size; i++) {
        update[i] = momentum * update[i] + weight * r[i];
        x[i] += update[i];
    }
}

void chebyshev_apply(const Chebyshev *c, int degree, bool from_zero, const float *b, float *x) {
    if (!(c->upper > 0)) {
        if (from_zero)
            vector_zero(size_of(c), x);
        return;
    }
    double centre = (c->upper + c->lower) / 2, radius = (c->upper - c->lower) / 2;
    double momentum = 0, weight = 1 / centre, rho = radius / centre;
    for (int k = 0; k < degree; k++, from_zero = false) {
        if (!from_zero)
            sliced_product(c->m, -1, x, b, c->residual);
        advance(size_of(c), (float)momentum, (float)weight, from_zero ? b : c->residual, c->update,
                from_zero, x);
        double next = 1 / (2 * centre / radius - rho);
        momentum = next * rho;
        weight = 2 * next / radius;
        rho = next;
    }
}
