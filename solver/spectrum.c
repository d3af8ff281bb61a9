#include "solver/spectrum.h"

#include <lapacke.h>
#include <math.h>

#include "base/hash.h"
#include "base/threads.h"
#include "sparse/dense.h"

/* y = S M S x for the diagonal matrix S = diag(root). */
static Error *scaled_product(const Matrix *m, const double *root, const double *x, double *work,
                             double *y) {
    bool threaded = threads_parts(m->rows) > 1;
#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < m->rows; i++) {
        work[i] = root[i] * x[i];
        y[i] = 0;
    }
    TRY(matrix_add_product(m, 1, 1, work, y));
#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < m->rows; i++)
        y[i] *= root[i];
    return NULL;
}

double largest_tridiagonal_eigenvalue(int size, double *diagonal, double *beside) {
    LAPACKE_dsterf_work(size, diagonal, beside);
    return size > 0 ? diagonal[size - 1] : 0;
}

Error *largest_eigenvalue(const Matrix *m, const double *weight, int steps, double *eigenvalue) {
    SCRATCH(scratch);
    const Comm *comm = m->columns.comm;
    double *root, *work, *v[3], *alpha, *beta;
    NEW(scratch, root, m->rows);
    NEW(scratch, work, m->rows);
    for (int k = 0; k < 3; k++)
        NEW_ZERO(scratch, v[k], m->rows);
    NEW_ZERO(scratch, alpha, steps);
    NEW_ZERO(scratch, beta, steps + 1);
#pragma omp parallel for schedule(static) if (threads_parts(m->rows) > 1)
    for (int32_t i = 0; i < m->rows; i++) {
        root[i] = weight ? sqrt(weight[i]) : 1;
        v[1][i] = hash_to_real(hash_mix(halo_global_index(&m->columns, i)));
    }

    /* v holds the previous, the current and the next Lanczos vector. */
    int taken = 0;
    double norm = dense_norm(comm, m->rows, v[1]);
    for (; taken < steps && norm > 1e-12 * alpha[0]; taken++) {
        dense_subtract(comm, m->rows, 0, NULL, NULL, 1 / norm, v[1], NULL);
        TRY(scaled_product(m, root, v[1], work, v[2]));
        TRY(dense_dots(comm, m->rows, 1, &v[1], v[2], &alpha[taken]));
        double known[2] = {beta[taken], alpha[taken]}, *oldest = v[0];
        norm = beta[taken + 1] = dense_subtract(comm, m->rows, 2, v, known, 1, v[2], NULL);
        v[0] = v[1];
        v[1] = v[2];
        v[2] = oldest;
    }
    *eigenvalue = largest_tridiagonal_eigenvalue(taken, alpha, beta + 1);
    return NULL;
}

Error *jacobi_spectrum(const Matrix *m, int steps, double *inverse_diagonal, double *radius) {
    double *d = inverse_diagonal;
    matrix_diagonal(m, d);
#pragma omp parallel for schedule(static) if (threads_parts(m->rows) > 1)
    for (int32_t i = 0; i < m->rows; i++)
        d[i] = m->start[i + 1] - m->start[i] > 1 && d[i] > 0 ? 1 / d[i] : 0;
    return largest_eigenvalue(m, d, steps, radius);
}
