/* The evolution measure of Olson, Schroder and Tuminaro (2010), with k = 2 and epsilon = 4.
 *
 * Two Jacobi steps spread a point source at i into z, column i of (I - D^-1 A / rho)^2. A neighbour
 * j is near if the near-kernel vector b, scaled to match z at i, predicts z at j: its distance is
 * |1 - (z_i / b_i) b_j / z_j|. It is strong if that is within epsilon times the row's smallest, in
 * row i or in row j.
 *
 * With T = D - A / rho and the symmetric G = T D^-1 T, z_j is G_ij / d_j. */
#include "solver/coarsening/strength.h"

#include <math.h>

#include "base/threads.h"
#include "solver/spectrum.h"

static const double EPSILON = 4;

/* Keeps a perfect prediction from making every other neighbour weak. */
static const double DISTANCE_MIN = 1e-4;

typedef struct {
    const Matrix *a;
    double *inverse_diagonal; /* ghosts too */
    double step;              /* 1 / rho */
    double *weight;           /* z_j / b_j is G_ij weight[j] */
    double *own;              /* z_i / b_i */
    float *g;                 /* for each entry of A */
} Evolution;

/* G_ij = d_i delta_ij - 2 a_ij / rho + (A D^-1 A)_ij / rho^2, from the rows i and j alone.
 * `spread` has a zero for each column, before and after. */
static void evolve_row(const Evolution *ev, int32_t i, double *spread) {
    const Matrix a = *ev->a;
    for (int64_t e = a.start[i]; e < a.start[i + 1]; e++)
        spread[a.column[e]] = a.value[e] * ev->inverse_diagonal[a.column[e]];
    ev->own[i] = 0;
    for (int64_t e = a.start[i]; e < a.start[i + 1]; e++) {
        int32_t j = a.column[e];
        ev->g[e] = 0;
        if (j >= a.rows)
            continue;
        double square = 0;
#pragma omp simd reduction(+ : square)
        for (int64_t f = a.start[j]; f < a.start[j + 1]; f++)
            square += a.value[f] * spread[a.column[f]];
        double g = ev->step * (ev->step * square - 2 * a.value[e]);
        if (j == i)
            ev->own[i] = (g + a.value[e]) * ev->weight[i];
        else
            ev->g[e] = (float)g;
    }
    for (int64_t e = a.start[i]; e < a.start[i + 1]; e++)
        spread[a.column[e]] = 0;
}

static Error *evolve_part(void *context, int part, int parts) {
    SCRATCH(scratch);
    const Evolution *ev = context;
    double *spread;
    NEW_ZERO(scratch, spread, halo_size(&ev->a->columns));
    Range rows = range_part_by_size(ev->a->start, ev->a->rows, part, parts);
    for (int32_t i = rows.begin; i < rows.end; i++)
        evolve_row(ev, i, spread);
    return NULL;
}

/* Infinite where z changes sign. */
static double distance(const Evolution *ev, int32_t from, int32_t to, double g) {
    double ratio = g != 0 ? ev->own[from] / (g * ev->weight[to]) : 0;
    if (!(ratio > 0))
        return INFINITY;
    return fabs(1 - ratio) > DISTANCE_MIN ? fabs(1 - ratio) : DISTANCE_MIN;
}

static void find_limits(const Evolution *ev, double *limit) {
    const Matrix *a = ev->a;
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(a)) > 1)
    for (int32_t i = 0; i < a->rows; i++) {
        double nearest = INFINITY;
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            double d = distance(ev, i, a->column[e], ev->g[e]);
            nearest = d < nearest ? d : nearest;
        }
        limit[i] = EPSILON * nearest;
    }
}

static void keep_near(const Evolution *ev, const double *limit, float *strength) {
    const Matrix *a = ev->a;
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(a)) > 1)
    for (int32_t i = 0; i < a->rows; i++)
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            int32_t j = a->column[e];
            if (ev->g[e] == 0)
                continue;
            double out = distance(ev, i, j, ev->g[e]), in = distance(ev, j, i, ev->g[e]);
            strength[e] = (float)((out < limit[i] ? 1 / out : 0) + (in < limit[j] ? 1 / in : 0));
        }
}

Error *strength_evolution(const Matrix *a, const double *kernel, float *strength) {
    SCRATCH(scratch);
    Evolution ev = {.a = a, .g = strength}; /* each G_ij gives way to its strength */
    double *limit, radius;
    NEW(scratch, ev.inverse_diagonal, halo_size(&a->columns));
    NEW(scratch, ev.weight, a->rows);
    NEW(scratch, ev.own, a->rows);
    NEW(scratch, limit, a->rows);
    TRY(jacobi_spectrum(a, LANCZOS_STEPS, ev.inverse_diagonal, &radius));
    halo_update(&a->columns, sizeof(double), ev.inverse_diagonal);
    ev.step = radius > 0 ? 1 / radius : 0;
    for (int32_t i = 0; i < a->rows; i++)
        ev.weight[i] = ev.inverse_diagonal[i] / (kernel ? kernel[i] : 1);

    TRY(threads_run(threads_parts(16 * matrix_entries(a)), evolve_part, &ev));
    find_limits(&ev, limit);
    keep_near(&ev, limit, strength);
    return NULL;
}
