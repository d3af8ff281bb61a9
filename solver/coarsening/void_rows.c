/* Compares the size of each row with that of the terms that it was summed from. */
#include "solver/coarsening/void_rows.h"

#include <math.h>
#include <string.h>

#include "base/threads.h"

/* What is left of a row that the restriction has cancelled, and of one that P has missed. */
static const double CANCELLED = 1e-10, MISSED = 1e-3;

static Error *row_magnitudes(Pool *pool, const Matrix *m, double **magnitudes) {
    const int width = matrix_width(m);
    NEW(pool, *magnitudes, m->rows);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(m)) > 1)
    for (int32_t i = 0; i < m->rows; i++) {
        double sum = 0;
        for (int64_t k = m->start[i] * width; k < m->start[i + 1] * width; k++)
            sum += fabs(m->value[k]);
        (*magnitudes)[i] = sum;
    }
    return NULL;
}

/* Returns how many rows, of those that stay, are small enough to have been missed. */
static int64_t zero_rows_below(double share, const double *reference, const double *magnitude,
                               Matrix *m) {
    const size_t width = matrix_width(m);
    int64_t small = 0;
    for (int32_t i = 0; i < m->rows; i++)
        if (magnitude[i] < share * fabs(reference[i]))
            memset(&m->value[m->start[i] * width], 0,
                   (m->start[i + 1] - m->start[i]) * width * sizeof(double));
        else
            small += magnitude[i] < MISSED * fabs(reference[i]);
    return small;
}

Error *zero_void_rows(const Matrix *fine, const Matrix *restriction, Matrix *coarse) {
    SCRATCH(scratch);
    double *of_fine, *of_coarse, *of_terms, *of_restricted;
    TRY(row_magnitudes(scratch, fine, &of_fine));
    TRY(row_magnitudes(scratch, coarse, &of_coarse));
    NEW_ZERO(scratch, of_terms, coarse->rows);
    TRY(matrix_add_product(restriction, 1, 1, of_fine, of_terms));
    const int64_t suspects = zero_rows_below(CANCELLED, of_terms, of_coarse, coarse);
    if (comm_total(coarse->columns.comm, suspects) == 0)
        return NULL;

    Matrix restricted;
    TRY(matrix_multiply(scratch, restriction, fine, &restricted));
    TRY(row_magnitudes(scratch, &restricted, &of_restricted));
    zero_rows_below(MISSED, of_restricted, of_coarse, coarse);
    return NULL;
}
