/* Builds the weights W of the pressure step, and measures the gain of that step. */
#include "solver/relaxation/uzawa_pressure.h"

#include <math.h>

#include "solver/diagonals.h"
#include "solver/spectrum.h"
#include "sparse/dense.h"
#include "sparse/matrix_build.h"
#include "sparse/vector.h"

/* The share of a smooth pressure's step that is taken away again. */
static const double BETA = 0.75;

typedef struct {
    const Matrix *mass;
    double *root;      /* s^-1/2; zero for a pressure that no velocity sees */
    double *mass_root; /* that, over the root of the row sum of the mass matrix */
} Weights;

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
    TRY(schur_inverse_roots(k, weights.root));
    Halo own;
    TRY(halo_create(scratch, k->a.columns.comm, k->b.rows, &own));
    if (mass)
        TRY(scale_by_mass(scratch, &weights));
    Matrix matrix;
    MatrixRecipe recipe = {k->b.rows, 1, 1, mass ? &mass->columns : &own, weight_row, &weights};
    TRY(matrix_build(scratch, &recipe, &matrix));
    return sliced_create(pool, &matrix, 1, SLICED_PLAIN, w);
}

typedef struct {
    const SlicedSaddle *k;
    const Sliced *w;
    const Sweep *sweeps;
    float *p, *image, *f, *u;
} Gain;

static Error *weigh(const void *context, const double *x, double *y) {
    const Gain *gain = context;
    dense_to_single(gain->w->rows, 1, x, gain->p);
    sliced_product(gain->w, 1, gain->p, NULL, gain->image);
    dense_from_single(gain->w->rows, 1, gain->image, y);
    return NULL;
}

/* The sweeps are not quite symmetric, but nearly enough for an estimate. */
static Error *apply_schur(const void *context, const double *x, double *y) {
    const Gain *gain = context;
    const SlicedSaddle *k = gain->k;
    dense_to_single(gain->w->rows, 1, x, gain->p);
    sliced_product(&k->bt, 1, gain->p, NULL, gain->f);
    vector_zero(k->velocity_size, gain->u);
    for (int s = 0; s < 2; s++)
        sliced_saddle_sweep(k, gain->sweeps[s], gain->f, gain->u);
    sliced_product(&k->b, 1, gain->u, NULL, gain->image);
    if (k->has_c)
        sliced_product(&k->c, 1, gain->p, gain->image, gain->image);
    dense_from_single(gain->w->rows, 1, gain->image, y);
    return NULL;
}

Error *uzawa_pressure_gain(const SlicedSaddle *k, const Sliced *w, const Sweep sweeps[2], int steps,
                           double *gain) {
    SCRATCH(scratch);
    Gain job = {.k = k, .w = w, .sweeps = sweeps};
    TRY(vector_new(scratch, w->rows, &job.p));
    TRY(vector_new(scratch, w->rows, &job.image));
    TRY(vector_new(scratch, k->velocity_size, &job.f));
    TRY(vector_new(scratch, k->velocity_size, &job.u));
    return lanczos_estimate(
        (SpectrumOperator){&w->border.entries.columns, weigh, apply_schur, &job}, steps, gain);
}
