/* The rows of the solver's matrices, from those of the caller's. */
#include "solver/library/translate.h"

#include <math.h>

#include "solver/library/import.h"
#include "sparse/matrix_build.h"

typedef struct {
    const Matrix *m;
    const Numbering *rows;
    Place *places;
    double scale;
    const Matrix *mean;
    bool *differs; /* for each node, whether the mean is not all of its rows; may be NULL */
} Translation;

/* One over the number of bits that are set. */
static const double SHARE_OF_MEAN[] = {0, 1, 1, 1.0 / 2, 1, 1.0 / 2, 1.0 / 2, 1.0 / 3};

/* With the mean in `row`. A component that lacks an entry shows in the others, which exceed it. */
static bool mean_is_all(const Translation *job, int32_t node, const Row *row) {
    const Matrix m = *job->m;
    int width = job->rows->layout.width, all_free = (1 << width) - 1;
    double tolerance = ROUNDING_NOISE * fabs(row->value[node]);
    bool same = job->rows->free[node] == all_free;
    for (int c = 0; c < width && same; c++) {
        int32_t i = numbering_row(job->rows, node, c);
        for (int64_t e = m.start[i]; e < m.start[i + 1]; e++) {
            Place to = job->places[m.column[e]];
            if (to.node >= 0)
                same &= (to.component == c) & (to.free == all_free) &
                        (fabs(job->scale * m.value[e] - row->value[to.node]) <= tolerance);
        }
    }
    return same;
}

static void mean_row(const void *context, int32_t node, Row *row) {
    const Translation job = *(const Translation *)context;
    const Matrix m = *job.m;
    int free = job.rows->free[node];
    for (int c = 0; c < job.rows->layout.width; c++) {
        int32_t i = numbering_row(job.rows, node, c);
        if (i < 0)
            continue;
        for (int64_t e = m.start[i], end = m.start[i + 1]; e < end; e++) {
            Place to = job.places[m.column[e]];
            if (to.node >= 0 && to.component == c)
                *row_entry(row, to.node, 1) +=
                    job.scale * SHARE_OF_MEAN[free & to.free] * m.value[e];
        }
    }
    if (job.differs)
        job.differs[node] = !mean_is_all(&job, node, row);
}

/* Adds the caller's row i as row `block_row` of blocks that have `block_rows` rows. */
static void add_callers_row(const Translation *job, int32_t i, int block_row, int block_rows,
                            int width, Row *row) {
    const Matrix m = *job->m;
    for (int64_t e = m.start[i], end = m.start[i + 1]; e < end; e++) {
        Place to = job->places[m.column[e]];
        if (to.node >= 0)
            row_entry(row, to.node, block_rows * width)[block_row * width + to.component] +=
                job->scale * m.value[e];
    }
}

/* A given component of a node that has free ones keeps the mean's diagonal, and nothing else. */
static void coupling_row(const void *context, int32_t node, Row *row) {
    const Translation *job = context;
    const Matrix *mean = job->mean;
    if (!job->differs[node])
        return;
    int width = job->rows->layout.width, block = width * width;
    double diagonal = 0;
    for (int64_t e = mean->start[node]; e < mean->start[node + 1]; e++) {
        diagonal = mean->column[e] == node ? mean->value[e] : diagonal;
        for (int c = 0; c < width; c++)
            row_entry(row, mean->column[e], block)[c * width + c] -= mean->value[e];
    }
    for (int c = 0; c < width; c++) {
        int32_t i = numbering_row(job->rows, node, c);
        if (i >= 0)
            add_callers_row(job, i, c, width, width, row);
        else
            row_entry(row, node, block)[c * width + c] += diagonal;
    }
    for (int32_t k = 0; k < row->count; k++)
        for (int c = 0; c < block; c++) {
            double *value = &row->value[(size_t)row->column[k] * block + c];
            *value = fabs(*value) > ROUNDING_NOISE * diagonal ? *value : 0;
        }
    row->noise = ROUNDING_NOISE; /* drops the blocks that are now zero */
}

static Error *build_coupling(Pool *pool, const Translation *job, Matrix *coupling) {
    const Matrix *mean = job->mean;
    const Comm *comm = mean->columns.comm;
    int width = job->rows->layout.width;
    int64_t differing = 0;
    for (int32_t node = 0; node < mean->rows; node++)
        differing += job->differs[node];
    if (comm_total(comm, differing) == 0)
        return NULL;
    Matrix built;
    MatrixRecipe recipe = {mean->rows, width, width, &mean->columns, coupling_row, job};
    TRY(matrix_build(pool, &recipe, &built));
    if (comm_total(comm, matrix_entries(&built)) > 0)
        *coupling = built;
    return NULL;
}

Error *translate_shared(Pool *pool, const Matrix *m, const Numbering *rows,
                        const Numbering *columns, double scale, Matrix *mean, Matrix *coupling) {
    SCRATCH(scratch);
    Translation job = {.m = m, .rows = rows, .scale = scale, .mean = mean};
    Halo nodes;
    TRY(numbering_places(scratch, columns, &m->columns, &job.places, &nodes));
    if (coupling) {
        *coupling = (Matrix){0};
        if (rows->layout.width > 1)
            NEW(scratch, job.differs, rows->nodes.owned);
    }
    TRY(matrix_build(pool, &(MatrixRecipe){rows->nodes.owned, 1, 1, &nodes, mean_row, &job}, mean));
    return coupling && job.differs ? build_coupling(pool, &job, coupling) : NULL;
}

typedef struct {
    Translation translation;
    int width;
} Divergence;

static void divergence_row(const void *context, int32_t pressure, Row *row) {
    const Divergence *job = context;
    int32_t i = numbering_row(job->translation.rows, pressure, 0);
    add_callers_row(&job->translation, i, 0, 1, job->width, row);
}

Error *translate_divergence(Pool *pool, const Matrix *m, const Numbering *pressures,
                            const Numbering *velocities, double scale, Matrix *divergence) {
    SCRATCH(scratch);
    Divergence job = {{.m = m, .rows = pressures, .scale = scale}, velocities->layout.width};
    Halo nodes;
    TRY(numbering_places(scratch, velocities, &m->columns, &job.translation.places, &nodes));
    MatrixRecipe recipe = {pressures->nodes.owned, 1, job.width, &nodes, divergence_row, &job};
    return matrix_build(pool, &recipe, divergence);
}
