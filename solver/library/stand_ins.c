/* Both pressure matrices take their graph and weights from G = B D^-1 B^T. G itself is a poorer
 * guide for aggregation: in 3D it costs a third more iterations on tetrahedra, and twice as many on
 * cubes. */
#include "solver/library/stand_ins.h"

#include <math.h>

#include "solver/diagonals.h"
#include "solver/inner/gram.h"
#include "sparse/matrix_build.h"
#include "sparse/matrix_combine.h"

/* An entry of G below this share of its two diagonals joins pressures of no common cell. */
static const double FAINT = 0.02;

typedef struct {
    Matrix gram;
    double *root; /* of its diagonal, with ghosts */
} Gram;

/* G's negative entries, with row sums of zero. */
static void laplacian_row(const void *context, int32_t i, Row *row) {
    const Matrix *g = &((const Gram *)context)->gram;
    double sum = 0;
    for (int64_t e = g->start[i]; e < g->start[i + 1]; e++)
        if (g->value[e] < 0) {
            *row_entry(row, g->column[e], 1) += g->value[e];
            sum -= g->value[e];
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
        if (j != i && fabs(g->value[e]) > FAINT * job->root[i] * job->root[j]) {
            *row_entry(row, j, 1) += fabs(g->value[e]);
            sum += fabs(g->value[e]);
        }
    }
    *row_entry(row, i, 1) += sum > 0 ? sum : 1;
}

Error *stand_ins_for_pressures(Pool *pool, const Saddle *k, PressureStandIns *made) {
    SCRATCH(scratch);
    Gram job;
    double *inverse;
    NEW(scratch, inverse, k->a.rows);
    inverse_diagonal(&k->a, inverse);
    TRY(gram_matrix(scratch, &k->b, inverse, &job.gram));
    const Halo *columns = &job.gram.columns;
    NEW(scratch, job.root, halo_size(columns));
    matrix_diagonal(&job.gram, job.root);
    for (int32_t i = 0; i < k->b.rows; i++)
        job.root[i] = sqrt(job.root[i]);
    halo_update(columns, sizeof *job.root, job.root);
    TRY(matrix_build(pool, &(MatrixRecipe){k->b.rows, 1, 1, columns, laplacian_row, &job},
                     &made->laplacian));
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
