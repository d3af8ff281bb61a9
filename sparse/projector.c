/* Multiplies blocks by the projectors of their row and their column. */
#include "sparse/projector.h"

#include <math.h>
#include <string.h>

#include "base/threads.h"
#include "sparse/matrix_build.h"
#include "sparse/matrix_combine.h"
#include "sparse/matrix_share.h"

/* Relative to the block before. */
static const double ROUNDING_ZERO = 1e-13;

/* NULL for a node that is wholly free. */
static const double *block_of(const Matrix *projector, int32_t node) {
    const int64_t e = projector->start[node];
    return e < projector->start[node + 1] ? &projector->value[e * matrix_width(projector)] : NULL;
}

/* Of `d` numbers that are `stride` apart. */
INLINE void project(int d, const double *projector, double *vector, int stride) {
    double free[3] = {0};
    for (int k = 0; k < d * d; k++)
        free[k / d] += projector[k] * vector[k % d * stride];
    for (int k = 0; k < d; k++)
        vector[k * stride] = free[k];
}

INLINE void project_block(int height, int d, const double *left, const double *right,
                          double *block) {
    for (int r = 0; r < height && right; r++)
        project(d, right, &block[r * d], 1);
    for (int c = 0; c < d && left; c++)
        project(d, left, &block[c], d);
}

void projector_apply(const Matrix *projector, double *u) {
    const int d = projector->block_rows;
    for (int32_t i = 0; i < projector->rows; i++)
        if (block_of(projector, i))
            project(d, block_of(projector, i), &u[(size_t)i * d], 1);
}

INLINE double largest(int width, const double *block) {
    double most = 0;
    for (int k = 0; k < width; k++)
        most = fabs(block[k]) > most ? fabs(block[k]) : most;
    return most;
}

/* Marks a block that vanishes with the column -1. */
INLINE void restrict_row(const Matrix *projector, const Matrix *m, int32_t i, int64_t *vanished,
                         BlockShape shape) {
    const int height = shape.per_row, d = shape.per_column;
    const double *left = height > 1 ? block_of(projector, i) : NULL;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++) {
        const double *right = block_of(projector, m->column[e]);
        if (!left && !right)
            continue;
        double *block = &m->value[e * shape.width];
        const double before = largest(shape.width, block);
        project_block(height, d, left, right, block);
        if (largest(shape.width, block) <= ROUNDING_ZERO * before) {
            m->column[e] = -1;
            ++*vanished;
        }
    }
}

static void drop_vanished(Matrix *m) {
    const size_t width = matrix_width(m);
    int64_t kept = 0;
    for (int64_t i = 0, e = 0; i < m->rows; m->start[++i] = kept)
        for (; e < m->start[i + 1]; e++) {
            m->column[kept] = m->column[e];
            for (size_t k = 0; k < width; k++)
                m->value[kept * width + k] = m->value[e * width + k];
            kept += m->column[kept] >= 0;
        }
}

Error *projector_restrict(const Matrix *projector, Matrix *m) {
    SCRATCH(scratch);
    const BlockShape shape = block_shape(m->block_rows, m->block_columns, 1);
    assert(shape.per_column == projector->block_rows);
    Matrix of_columns;
    TRY(matrix_with_ghost_rows(scratch, projector, &m->columns, &of_columns));
    int64_t vanished = 0;
#pragma omp parallel for reduction(+ : vanished) if (threads_parts(matrix_entries(m)) > 1)
    for (int32_t i = 0; i < m->rows; i++)
        CALL_WITH_SHAPE(shape, restrict_row, &of_columns, m, i, &vanished);
    if (vanished)
        drop_vanished(m);
    return NULL;
}

typedef struct {
    Matrix a, coupling, projector; /* the first two have the columns that the last has rows for */
} Holding;

/* Adds Pi (a I) Pi - a I, and on the diagonal (I - Pi) a, which cancels it. */
INLINE void add_held_row(const Holding *job, int32_t i, Row *row, int d) {
    const double *left = block_of(&job->projector, i);
    const PackedRow a = matrix_row(&job->a, i);
    row_add(&job->coupling, i, row);
    for (int32_t e = 0; e < a.count; e++) {
        const double *right = block_of(&job->projector, a.column[e]);
        if ((!left && !right) || a.column[e] == i)
            continue;
        double both[BLOCK_WIDTH_MAX], *entry = row_entry(row, a.column[e], d * d);
        memcpy(both, left ? left : right, sizeof(double) * d * d);
        project_block(d, d, NULL, left ? right : NULL, both);
        for (int k = 0; k < d * d; k++)
            entry[k] += a.value[e] * (both[k] - (k / d == k % d));
    }
}

static void held_row(const void *context, int32_t i, Row *row) {
    const Holding *job = context;
    if (job->projector.block_rows == 2)
        add_held_row(job, i, row, 2);
    else
        add_held_row(job, i, row, 3);
}

Error *projector_couple(Pool *pool, Saddle *k) {
    SCRATCH(scratch);
    const Matrix *projector = &k->projector;
    const int d = projector->block_rows;
    if (!matrix_exists(&k->coupling))
        TRY(matrix_empty(pool, k->a.columns.comm, k->a.rows, d, &k->coupling));
    TRY(projector_restrict(projector, &k->coupling));
    bool *coupled;
    NEW(pool, coupled, k->a.rows);
    for (int32_t i = 0; i < k->a.rows; i++)
        coupled[i] = matrix_row(&k->coupling, i).count > 0;
    k->coupled_anyway = coupled;

    Holding job = {.a = k->a, .coupling = k->coupling};
    Matrix replaced = k->coupling;
    TRY(matrix_align_columns(scratch, &job.a, &job.coupling));
    TRY(matrix_with_ghost_rows(scratch, projector, &job.a.columns, &job.projector));
    const MatrixRecipe recipe = {k->a.rows, d, d, &job.a.columns, held_row, &job};
    TRY(matrix_build(pool, &recipe, &k->coupling));
    matrix_free(pool, &replaced);
    return NULL;
}
