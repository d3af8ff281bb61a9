/* The projection onto continuous pressures, and the way back.
 *
 * On any triangle mesh, the eigenvalues of a P1 mass matrix scaled by its diagonal lie in [1/2, 2]
 * (Wathen, 1987). So Chebyshev's iteration gains a factor of 3 a step, and solves the projection
 * with no multigrid and no inner products. */
#include "solver/preconditioners/pressure_transfer.h"

#include "solver/inner/chebyshev.h"
#include "sparse/vector.h"

enum { DEGREE = 14 }; /* 2 / 3^14 is 4e-7 */

struct PressureTransfer {
    Sliced duplication;
    Sliced mass, mixed_mass; /* each row divided by the diagonal of `mass` */
    Chebyshev solver;
    float *moments;
};

static Error *slice_scaled(Pool *pool, const double *diagonal, Matrix *m, Sliced *sliced) {
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(m)) > 1)
    for (int32_t i = 0; i < m->rows; i++)
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            m->value[e] /= diagonal[i];
    return sliced_create(pool, m, 1, SLICED_PLAIN, sliced);
}

Error *pressure_transfer_create(Pool *pool, const LinearSystem *system,
                                PressureTransfer **transfer) {
    SCRATCH(scratch);
    Matrix duplication, mass, mixed_mass;
    TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_TRANSFER, &duplication));
    TRY(system_assemble(system, scratch, OPERATOR_VERTEX_MASS, &mass));
    TRY(system_assemble(system, scratch, OPERATOR_MIXED_MASS, &mixed_mass));
    double *diagonal;
    NEW(scratch, diagonal, mass.rows);
    matrix_diagonal(&mass, diagonal);

    PressureTransfer *made;
    NEW(pool, made, 1);
    TRY(sliced_create(pool, &duplication, 1, SLICED_PLAIN, &made->duplication));
    TRY(slice_scaled(pool, diagonal, &mass, &made->mass));
    TRY(slice_scaled(pool, diagonal, &mixed_mass, &made->mixed_mass));
    TRY(chebyshev_create(pool, &made->mass, 0.5, 2, &made->solver));
    *transfer = made;
    return vector_new(pool, mass.rows, &made->moments);
}

void pressure_transfer_restrict(const PressureTransfer *transfer, const float *discontinuous,
                                float *continuous) {
    sliced_product(&transfer->mixed_mass, 1, discontinuous, NULL, transfer->moments);
    chebyshev_apply(&transfer->solver, DEGREE, true, transfer->moments, continuous);
}

void pressure_transfer_add(const PressureTransfer *transfer, const float *continuous,
                           float *discontinuous) {
    sliced_product(&transfer->duplication, 1, continuous, discontinuous, discontinuous);
}
