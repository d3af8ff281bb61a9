/* Both pressure matrices take their graph and weights from G = B D^-1 B^T. As the guide for
 * aggregation G is right on any mesh, but it reaches two cells far. Where cells are not stretched,
 * a sharpened G saves a quarter of the iterations; where they are, it would misstate by how much.
 */
#include "solver/library/stand_ins.h"

#include <math.h>

#include "base/threads.h"
#include "solver/diagonals.h"
#include "solver/inner/gram.h"
#include "sparse/matrix_build.h"
#include "sparse/matrix_combine.h"

/* A coupling below this joins pressures of no common cell. */
static const double FAINT = 0.02;

/* Sharpening leaves the share WEAK of a coupling below STRONG times a row's strongest. */
static const double STRONG = 0.4, WEAK = 0.01;

/* On stretched cells a row's strongest coupling nears a half. More than STRETCHED_SHARE of such
 * rows are more than the corners of a mesh account for. */
static const double STRETCHED = 0.3, STRETCHED_SHARE = 0.02;

typedef struct {
    Matrix gram;
    double *scale;     /* one over the root of its diagonal; with ghosts, as is the next */
    double *strongest; /* each row's greatest coupling */
} Gram;

static double coupling(const Gram *job, int32_t i, int64_t e) {
    return -job->gram.value[e] * (job->scale[i] * job->scale[job->gram.column[e]]);
}

/* The negative entries, each weighted once more by its strength, and row sums of zero. */
static void sharpened_row(const void *context, int32_t i, Row *row) {
    const Gram *job = context;
    const Matrix *g = &job->gram;
    double sum = 0;
    for (int64_t e = g->start[i]; e < g->start[i + 1]; e++) {
        double strength = coupling(job, i, e);
        if (strength <= 0)
            continue;
        bool strong = strength > STRONG * job->strongest[i] ||
                      strength > STRONG * job->strongest[g->column[e]];
        double entry = (strong ? 1 : WEAK) * strength * g->value[e];
        *row_entry(row, g->column[e], 1) += entry;
        sum -= entry;
    }
    *row_entry(row, i, 1) += sum;
}

/* A local mean that gives a pressure as much weight as all its neighbours, as the mass matrix of
 * linear triangles does. */
static void mass_row(const void *context, int32_t i, Row *row) {
    const Gram *job = context;
    const Matrix *g = &job->gram;
    double sum = 0;
    for (int64_t e = g->start[i]; e < g->start[i + 1]; e++) {
        int32_t j = g->column[e];
        if (j != i && fabs(coupling(job, i, e)) > FAINT) {
            *row_entry(row, j, 1) += fabs(g->value[e]);
            sum += fabs(g->value[e]);
        }
    }
    *row_entry(row, i, 1) += sum > 0 ? sum : 1;
}

static Error *measure_couplings(Pool *pool, Gram *job) {
    const Matrix *g = &job->gram;
    NEW(pool, job->scale, halo_size(&g->columns));
    NEW_ZERO(pool, job->strongest, halo_size(&g->columns));
    matrix_diagonal(g, job->scale);
    for (int32_t i = 0; i < g->rows; i++)
        job->scale[i] = job->scale[i] > 0 ? 1 / sqrt(job->scale[i]) : 0;
    halo_update(&g->columns, sizeof(double), job->scale);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(g)) > 1)
    for (int32_t i = 0; i < g->rows; i++)
        for (int64_t e = g->start[i]; e < g->start[i + 1]; e++)
            if (coupling(job, i, e) > job->strongest[i])
                job->strongest[i] = coupling(job, i, e);
    halo_update(&g->columns, sizeof(double), job->strongest);
    return NULL;
}

static bool has_stretched_cells(const Gram *job) {
    const Halo *rows = &job->gram.columns;
    int64_t stretched = 0;
    for (int32_t i = 0; i < rows->owned; i++)
        stretched += job->strongest[i] > STRETCHED;
    return (double)comm_total(rows->comm, stretched) >
           STRETCHED_SHARE * (double)halo_global_size(rows);
}

Error *stand_ins_for_pressures(Pool *pool, const Saddle *k, PressureStandIns *made) {
    SCRATCH(scratch);
    Gram job;
    double *inverse;
    NEW(scratch, inverse, k->a.rows);
    inverse_diagonal(&k->a, inverse);
    TRY(gram_matrix(scratch, &k->b, inverse, &job.gram));
    TRY(measure_couplings(scratch, &job));
    const Halo *columns = &job.gram.columns;
    MatrixRecipe sharpened = {k->b.rows, 1, 1, columns, sharpened_row, &job};
    TRY(has_stretched_cells(&job) ? matrix_copy(pool, &job.gram, &made->laplacian)
                                  : matrix_build(pool, &sharpened, &made->laplacian));
    return matrix_build(pool, &(MatrixRecipe){k->b.rows, 1, 1, columns, mass_row, &job},
                        &made->mass);
}

typedef struct {
    const Matrix *a;
    bool *in_b; /* for each node */
} Unseen;

static void zeros_at_unseen(const void *context, int32_t i, Row *row) {
    const Unseen *job = context;
    for (int64_t e = job->a->start[i]; e < job->a->start[i + 1]; e++)
        if (!job->in_b[job->a->column[e]])
            row_entry(row, job->a->column[e], 1);
}

typedef struct {
    Matrix b;
    int together;
} Runs;

static void row_with_zeros_of_run(const void *context, int32_t i, Row *row) {
    const Runs *job = context;
    const Matrix *b = &job->b;
    int width = matrix_width(b);
    int32_t first = i - i % job->together;
    for (int64_t e = b->start[first]; e < b->start[first + job->together]; e++) {
        double *entry = row_entry(row, b->column[e], width);
        for (int c = 0; c < width && e >= b->start[i] && e < b->start[i + 1]; c++)
            entry[c] = b->value[e * width + c];
    }
}

Error *stand_in_for_full_b(Pool *pool, const Saddle *k, int together, Matrix *full) {
    SCRATCH(scratch);
    Unseen job = {.a = &k->a};
    assert(k->a.columns.comm->size == 1); /* as Vanka is */
    NEW_ZERO(scratch, job.in_b, k->a.rows);
    for (int64_t e = 0; e < matrix_entries(&k->b); e++)
        job.in_b[k->b.column[e]] = true;

    Matrix to_unseen, zeros;
    MatrixRecipe recipe = {k->a.rows, 1, 1, &k->a.columns, zeros_at_unseen, &job};
    TRY(matrix_build(scratch, &recipe, &to_unseen));
    TRY(matrix_multiply(scratch, &k->b, &to_unseen, &zeros));
    Runs runs = {.together = together};
    TRY(matrix_sum(scratch, &k->b, &zeros, NULL, &runs.b));
    recipe = (MatrixRecipe){
        k->b.rows, 1, saddle_components(k), &runs.b.columns, row_with_zeros_of_run, &runs};
    return matrix_build(pool, &recipe, full);
}
