#include "fem/boundary/conjugate_gradients.h"

/* Well below the solver's tolerance, so that Poiseuille flow comes out exact. */
static const double TOLERANCE = 1e-13;

/* Sets z to the preconditioned residual, and returns its product with the residual. */
static double precondition(const Matrix *a, const double *diagonal, const double *r, double *z) {
    double product = 0;
    for (int32_t i = 0; i < a->rows; i++) {
        z[i] = diagonal[i] > 0 ? r[i] / diagonal[i] : 0;
        product += z[i] * r[i];
    }
    comm_sum(a->columns.comm, &product, 1);
    return product;
}

Error *conjugate_gradients(const Matrix *a, const double *b, double *x, bool *converged) {
    SCRATCH(scratch);
    double *diagonal, *r, *z, *p;
    NEW_COPY(scratch, r, b, a->rows);
    NEW_ZERO(scratch, diagonal, a->rows);
    NEW(scratch, z, a->rows);
    NEW(scratch, p, a->rows);
    matrix_diagonal(a, diagonal);

    const double goal = TOLERANCE * TOLERANCE * precondition(a, diagonal, r, p);
    TRY(matrix_add_product(a, 1, -1, x, r));
    double rho = precondition(a, diagonal, r, p);
    const int64_t limit = 100 + 10 * halo_global_size(&a->columns);
    for (int64_t iteration = 0; rho > goal && iteration < limit; iteration++) {
        for (int32_t i = 0; i < a->rows; i++)
            z[i] = 0;
        TRY(matrix_add_product(a, 1, 1, p, z));
        double curvature = 0;
        for (int32_t i = 0; i < a->rows; i++)
            curvature += p[i] * z[i];
        comm_sum(a->columns.comm, &curvature, 1);
        const double step = rho / curvature, previous = rho;
        for (int32_t i = 0; i < a->rows; i++) {
            x[i] += step * p[i];
            r[i] -= step * z[i];
        }
        rho = precondition(a, diagonal, r, z);
        for (int32_t i = 0; i < a->rows; i++)
            p[i] = z[i] + rho / previous * p[i];
    }
    *converged = rho <= goal;
    return NULL;
}
