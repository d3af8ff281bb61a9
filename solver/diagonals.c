/* Computes the diagonal stand-ins for A and for the Schur complement. */
#include "solver/diagonals.h"

#include <math.h>

#include "base/threads.h"

void inverse_diagonal(const Matrix *a, double *inverse) {
    matrix_diagonal(a, inverse);
#pragma omp parallel for schedule(static) if (threads_parts(a->rows) > 1)
    for (int32_t i = 0; i < a->rows; i++)
        inverse[i] = inverse[i] > 0 ? 1 / inverse[i] : 0;
}

static double schur_diagonal(const Saddle *k, const double *inverse, int32_t i) {
    const Matrix *b = &k->b, *c = &k->c;
    int width = matrix_width(b);
    double s = 0;
    for (int64_t e = b->start[i]; e < b->start[i + 1]; e++) {
        double squares = 0;
        for (int v = 0; v < width; v++)
            squares += b->value[e * width + v] * b->value[e * width + v];
        s += squares * inverse[b->column[e]];
    }
    if (matrix_exists(c))
        for (int64_t e = c->start[i]; e < c->start[i + 1]; e++)
            s += fabs(c->value[e]);
    return s;
}

Error *schur_inverse_roots(const Saddle *k, double *root) {
    SCRATCH(scratch);
    double *inverse;
    NEW(scratch, inverse, halo_size(&k->b.columns));
    inverse_diagonal(&k->a, inverse);
    halo_update(&k->b.columns, sizeof *inverse, inverse);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(&k->b)) > 1)
    for (int32_t i = 0; i < k->b.rows; i++) {
        double s = schur_diagonal(k, inverse, i);
        root[i] = s > 0 ? 1 / sqrt(s) : 0;
    }
    return NULL;
}

Error *saddle_inverse_roots(const Saddle *k, float *root) {
    SCRATCH(scratch);
    size_t d = saddle_components(k), velocities = saddle_velocity_size(k);
    double *of_node, *of_pressure;
    NEW(scratch, of_node, k->a.rows);
    NEW(scratch, of_pressure, k->b.rows);
    inverse_diagonal(&k->a, of_node);
    TRY(schur_inverse_roots(k, of_pressure));
    for (size_t i = 0; i < velocities; i++)
        root[i] = (float)sqrt(of_node[i / d]);
    for (int32_t i = 0; i < k->b.rows; i++)
        root[velocities + i] = (float)of_pressure[i];
    return NULL;
}
