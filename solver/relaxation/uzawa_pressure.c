#include "solver/relaxation/uzawa_pressure.h"

#include <math.h>

#include "base/hash.h"
#include "solver/spectrum.h"
#include "sparse/matrix_build.h"
#include "sparse/vector.h"

static const double BETA = 0.75;

typedef struct {
    const Matrix *mass;
    double *root;      /* s^-1/2; zero for a pressure that no velocity sees */
    double *mass_root; /* that, over the root of the row sum of the mass matrix */
} Weights;

static Error *inverse_roots(const Saddle *k, double *root) {
    SCRATCH(scratch);
    const Matrix *b = &k->b;
    int width = matrix_width(b);
    double *diagonal;
    NEW(scratch, diagonal, halo_size(&b->columns));
    matrix_diagonal(&k->a, diagonal);
    halo_update(&b->columns, sizeof *diagonal, diagonal);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(b)) > 1)
    for (int32_t i = 0; i < b->rows; i++) {
        double s = 0;
        for (int64_t e = b->start[i]; e < b->start[i + 1]; e++) {
            double squares = 0;
            for (int c = 0; c < width; c++)
                squares += b->value[e * width + c] * b->value[e * width + c];
            s += squares / diagonal[b->column[e]];
        }
        root[i] = s > 0 ? 1 / sqrt(s) : 0;
    }
    return NULL;
}

static Error *scale_by_mass(Pool *pool, Weights *weights) {
    const Matrix *mass = weights->mass;
    NEW(pool, weights->mass_root, halo_size(&mass->columns));
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(mass)) > 1)
    for (int32_t i = 0; i < mass->rows; i++) {
        double sum = 0;
        for (int64_t e = mass->start[i]; e < mass->start[i + 1]; e++)
            sum += fabs(mass->value[e]);
        weights->mass_root[i] = weights->root[i] / sqrt(sum);
    }
    halo_update(&mass->columns, sizeof(double), weights->mass_root);
    return NULL;
}

static void weight_row(const void *context, int32_t i, Row *row) {
    const Weights *w = context;
    *row_entry(row, i, 1) += w->root[i] * w->root[i];
    if (!w->mass)
        return;
    for (int64_t e = w->mass->start[i]; e < w->mass->start[i + 1]; e++) {
        int32_t j = w->mass->column[e];
        *row_entry(row, j, 1) -= BETA * w->mass_root[i] * w->mass->value[e] * w->mass_root[j];
    }
}

Error *uzawa_pressure_create(Pool *pool, const Saddle *k, const Matrix *mass, Sliced *w) {
    SCRATCH(scratch);
    Weights weights = {.mass = mass};
    NEW(scratch, weights.root, k->b.rows);
    TRY(inverse_roots(k, weights.root));
    Halo own;
    TRY(halo_create(scratch, k->a.columns.comm, k->b.rows, &own));
    if (mass)
        TRY(scale_by_mass(scratch, &weights));
    Matrix matrix;
    MatrixRecipe recipe = {k->b.rows, 1, 1, mass ? &mass->columns : &own, weight_row, &weights};
    TRY(matrix_build(scratch, &recipe, &matrix));
    return sliced_create(pool, &matrix, 1, SLICED_PLAIN, w);
}

/* Noise that is as strong on small cells as on large ones, in the inner product of W. */
static void start_vector(const Sliced *w, float *work, float *r) {
    for (int32_t i = 0; i < w->rows; i++)
        r[i] = 1;
    sliced_product(w, 1, r, NULL, work);
    for (int32_t i = 0; i < w->rows; i++) {
        double noise = hash_to_real(hash_mix(halo_global_index(&w->border.entries.columns, i)));
        r[i] = work[i] > 0 ? (float)(noise / sqrtf(work[i])) : 0;
    }
}

/* Lanczos's method in the inner product of W. The sweeps are not quite symmetric, but nearly enough
 * for an estimate. */
Error *uzawa_pressure_gain(const SlicedSaddle *k, const Sliced *w, VelocityRelaxation *relax,
                           int steps, double *gain) {
    SCRATCH(scratch);
    size_t size = w->rows;
    float *r, *previous, *next, *p, *f, *u;
    float **pressures[] = {&r, &previous, &next, &p};
    for (int v = 0; v < LENGTH(pressures); v++)
        TRY(vector_new(scratch, size, pressures[v]));
    TRY(vector_new(scratch, k->velocity_size, &f));
    TRY(vector_new(scratch, k->velocity_size, &u));
    double *alpha, *beta;
    NEW_ZERO(scratch, alpha, steps);
    NEW_ZERO(scratch, beta, steps);

    start_vector(w, p, next);
    int taken = 0;
    for (; taken < steps; taken++) {
        sliced_product(w, 1, next, NULL, p);
        beta[taken] = sqrt(vector_dot(k->comm, size, next, p));
        if (!(beta[taken] > 1e-4 * alpha[0]))
            break;
        vector_copy(size, r, previous);
        vector_combine(size, 1 / beta[taken], next, 0, next, r);
        sliced_product(&k->bt, 1 / beta[taken], p, NULL, f);
        vector_zero(k->velocity_size, u);
        relax(k, f, u);
        sliced_product(&k->b, 1, u, NULL, next);
        alpha[taken] = vector_dot(k->comm, size, next, p) / beta[taken];
        vector_combine(size, 1, next, -alpha[taken], r, next);
        vector_combine(size, 1, next, -beta[taken], previous, next);
    }
    *gain = largest_tridiagonal_eigenvalue(taken, alpha, beta + 1);
    return NULL;
}
