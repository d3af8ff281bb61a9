/* Lanczos's method in the inner product of W, and its use on assembled matrices. */
#include "solver/spectrum.h"

#include <lapacke.h>
#include <math.h>

#include "base/hash.h"
#include "base/threads.h"
#include "sparse/dense.h"

/* A new direction this much shorter than the first product is single-precision noise. */
static const double DIRECTION_MIN = 1e-4;

/* Noise that is as strong on small cells as on large ones, in the inner product of W. */
static Error *start_vector(SpectrumOperator op, double *work, double *v) {
    int32_t size = op.rows->owned;
    for (int32_t i = 0; i < size; i++)
        v[i] = 1;
    TRY(op.weigh(op.context, v, work));
#pragma omp parallel for schedule(static) if (threads_parts(size) > 1)
    for (int32_t i = 0; i < size; i++) {
        double noise = hash_to_real(hash_mix(halo_global_index(op.rows, i)));
        v[i] = work[i] > 0 ? noise / sqrt(work[i]) : 0;
    }
    return NULL;
}

Error *lanczos_estimate(SpectrumOperator op, int steps, double *eigenvalue) {
    SCRATCH(scratch);
    const Comm *comm = op.rows->comm;
    size_t size = op.rows->owned;
    double *v[3], *weighted, *alpha, *beta; /* v: the previous, the current and the next vector */
    for (int k = 0; k < 3; k++)
        NEW_ZERO(scratch, v[k], size);
    NEW(scratch, weighted, size);
    NEW_ZERO(scratch, alpha, steps);
    NEW_ZERO(scratch, beta, steps);
    TRY(start_vector(op, weighted, v[1]));

    /* The vectors keep their lengths beta, which saves a pass over each. */
    int taken = 0;
    for (; taken < steps; taken++) {
        double square, product;
        TRY(op.weigh(op.context, v[1], weighted));
        TRY(dense_dots(comm, size, 1, &v[1], weighted, &square));
        beta[taken] = sqrt(square);
        if (!(beta[taken] > DIRECTION_MIN * alpha[0]))
            break;
        TRY(op.apply(op.context, weighted, v[2]));
        TRY(dense_dots(comm, size, 1, &v[2], weighted, &product));
        alpha[taken] = product / square;
        double known[2] = {taken ? square / beta[taken - 1] : 0, alpha[taken]}, *oldest = v[0];
        dense_subtract(comm, size, 2, v, known, 1 / beta[taken], v[2], NULL);
        v[0] = v[1];
        v[1] = v[2];
        v[2] = oldest;
    }
    LAPACKE_dsterf_work(taken, alpha, beta + 1);
    *eigenvalue = taken > 0 ? alpha[taken - 1] : 0;
    return NULL;
}

typedef struct {
    const Matrix *m;
    const double *weight;
} Weighted;

static Error *weigh_rows(const void *context, const double *x, double *y) {
    const Weighted *w = context;
#pragma omp parallel for schedule(static) if (threads_parts(w->m->rows) > 1)
    for (int32_t i = 0; i < w->m->rows; i++)
        y[i] = w->weight ? w->weight[i] * x[i] : x[i];
    return NULL;
}

static Error *apply_matrix(const void *context, const double *x, double *y) {
    const Weighted *w = context;
    dense_copy(w->m->rows, NULL, y);
    return matrix_add_product(w->m, 1, 1, x, y);
}

Error *largest_eigenvalue(const Matrix *m, const double *weight, int steps, double *eigenvalue) {
    Weighted weighted = {m, weight};
    return lanczos_estimate((SpectrumOperator){&m->columns, weigh_rows, apply_matrix, &weighted},
                            steps, eigenvalue);
}

Error *jacobi_spectrum(const Matrix *m, int steps, double *inverse_diagonal, double *radius) {
    double *d = inverse_diagonal;
    matrix_diagonal(m, d);
#pragma omp parallel for schedule(static) if (threads_parts(m->rows) > 1)
    for (int32_t i = 0; i < m->rows; i++)
        d[i] = m->start[i + 1] - m->start[i] > 1 && d[i] > 0 ? 1 / d[i] : 0;
    return largest_eigenvalue(m, d, steps, radius);
}
