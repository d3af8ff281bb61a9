/* Spreads the kernels of kernels/row_loops.h over threads, and fetches the ghosts for them. */
#include "sparse/mixed.h"

#include "sparse/kernels/kernels.h"
#include "sparse/matrix_build.h"
#include "sparse/vector.h"

/* Makes `x` point to a copy that has the ghosts too, if there are any. */
static Error *append_ghosts(Pool *pool, const Halo *columns, int per_column, const float **x) {
    const size_t owned = (size_t)columns->owned * per_column;
    float *whole = NULL;
    if (columns->ghosts) {
        NEW(pool, whole, (size_t)halo_size(columns) * per_column + VECTOR_SLACK);
        vector_copy(owned, *x, whole);
        vector_zero(VECTOR_SLACK, &whole[(size_t)halo_size(columns) * per_column]);
    }
    halo_fetch(columns, per_column * sizeof **x, *x, whole ? &whole[owned] : NULL);
    *x = whole ? whole : *x;
    return NULL;
}

Error *mixed_product(const Matrix *m, int components, double scale, const float *x, bool add,
                     double *y) {
    SCRATCH(scratch);
    const BlockShape shape = block_shape(m->block_rows, m->block_columns, components);
    TRY(append_ghosts(scratch, &m->columns, shape.per_column, &x));
    const int parts = threads_parts(matrix_entries(m) + m->rows);
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        kernels()->mixed_product(m, range_part_by_size(m->start, m->rows, part, parts), shape,
                                 scale, x, add, y);
    return NULL;
}

static Range columns_of_part(const MixedPair *pair, int part) {
    return range_part(pair->m->columns.owned, part, pair->parts);
}

static void stray_row(const void *context, int32_t i, Row *row) {
    const MixedPair *pair = context;
    const Matrix *m = pair->m;
    const int width = matrix_width(m);
    const Range near = columns_of_part(pair, range_part_of(m->rows, i, pair->parts));
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        for (int k = 0; k < width && !range_holds(near, m->column[e]); k++)
            row_entry(row, m->column[e], width)[k] += m->value[e * width + k];
}

Error *mixed_pair_create(Pool *pool, const Matrix *m, MixedPair *pair) {
    assert(m->block_rows == 1);
    *pair = (MixedPair){.m = m, .parts = threads_parts(matrix_entries(m))};
    const MatrixRecipe recipe = {m->rows, 1, m->block_columns, &m->columns, stray_row, pair};
    TRY(matrix_build(pool, &recipe, &pair->strays));
    return matrix_transpose(pool, &pair->strays, &pair->transposed_strays);
}

Error *mixed_pair_products(const MixedPair *pair, const float *u, const float *p, double *of_rows,
                           double *of_columns) {
#pragma omp parallel for schedule(static) if (pair->parts > 1)
    for (int part = 0; part < pair->parts; part++)
        kernels()->mixed_pair(pair->m, range_part(pair->m->rows, part, pair->parts),
                              columns_of_part(pair, part), u, p, of_rows, of_columns);
    TRY(mixed_product(&pair->strays, 1, 1, u, true, of_rows));
    return mixed_product(&pair->transposed_strays, 1, 1, p, true, of_columns);
}
