/* Sums, stacks and extensions. Each operation gives its two operands one set of columns, and then
 * builds the result by rows. */
#include "sparse/matrix_combine.h"

#include <string.h>

#include "base/threads.h"
#include "sparse/matrix_build.h"

typedef struct {
    Matrix a, b; /* with the same columns */
    const bool *chosen;
} Operands;

/* Makes `m` count in `columns`, which has all its ghosts. Its old indices are left as they are. */
static Error *adopt_columns(Pool *pool, const Halo *columns, Matrix *m) {
    const Halo old = m->columns;
    m->columns = *columns;
    if (old.ghosts == 0 || old.ghosts == columns->ghosts)
        return NULL;
    NEW_COPY(pool, m->column, m->column, matrix_entries(m));
    for (int64_t e = 0; e < matrix_entries(m); e++)
        if (m->column[e] >= old.owned)
            m->column[e] = halo_local_index(columns, halo_global_index(&old, m->column[e]));
    return NULL;
}

Error *matrix_align_columns(Pool *pool, Matrix *first, Matrix *second) {
    const Halo *a = &first->columns, *b = &second->columns;
    assert(a->owned == b->owned);
    int64_t *wanted, count = (int64_t)a->ghosts + b->ghosts;
    NEW(pool, wanted, count);
    memcpy(wanted, a->ghost_index, a->ghosts * sizeof *wanted);
    memcpy(wanted + a->ghosts, b->ghost_index, b->ghosts * sizeof *wanted);
    Halo columns;
    TRY(halo_with_ghosts(pool, a, wanted, count, &columns));
    TRY(adopt_columns(pool, &columns, first));
    return adopt_columns(pool, &columns, second);
}

/* `recipe` needs no columns and no context. */
static Error *combine(Pool *pool, Operands both, MatrixRecipe recipe, Matrix *result) {
    SCRATCH(scratch);
    TRY(matrix_align_columns(scratch, &both.a, &both.b));
    recipe.columns = &both.a.columns;
    recipe.context = &both;
    return matrix_build(pool, &recipe, result);
}

static void sum_row(const void *context, int32_t i, Row *row) {
    const Operands *both = context;
    const Matrix *a = &both->a;
    int width = matrix_width(&both->b), size = both->b.block_rows;
    if (both->chosen && !both->chosen[i])
        return;
    row_add(&both->b, i, row);
    if (matrix_width(a) == width) {
        row_add(a, i, row);
        return;
    }
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
        double *entry = row_entry(row, a->column[e], width);
        for (int c = 0; c < size; c++)
            entry[c * size + c] += a->value[e];
    }
}

Error *matrix_sum(Pool *pool, const Matrix *a, const Matrix *b, const bool *chosen, Matrix *sum) {
    assert(a->rows == b->rows);
    assert(matrix_width(a) == 1 ? b->block_rows == b->block_columns
                                : matrix_width(a) == matrix_width(b));
    return combine(pool, (Operands){*a, *b, chosen},
                   (MatrixRecipe){b->rows, b->block_rows, b->block_columns, .fill = sum_row}, sum);
}

static void pair_row(const void *context, int32_t i, Row *row) {
    const Operands *both = context;
    for (int k = 0; k < 2; k++) {
        const Matrix *m = k == 0 ? &both->a : &both->b;
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            row_entry(row, m->column[e], 2)[k] += m->value[e];
    }
}

Error *matrix_pair(Pool *pool, const Matrix *a, const Matrix *b, Matrix *pairs) {
    assert(a->rows == b->rows && matrix_width(a) == 1 && matrix_width(b) == 1);
    return combine(pool, (Operands){.a = *a, .b = *b},
                   (MatrixRecipe){a->rows, 1, 2, .fill = pair_row}, pairs);
}

static void stacked_row(const void *context, int32_t i, Row *row) {
    const Operands *both = context;
    if (i < both->a.rows)
        row_add(&both->a, i, row);
    else
        row_add(&both->b, i - both->a.rows, row);
}

Error *matrix_stack(Pool *pool, const Matrix *top, const Matrix *bottom, Matrix *stacked) {
    assert(top->block_rows == bottom->block_rows && top->block_columns == bottom->block_columns);
    MatrixRecipe recipe = {top->rows + bottom->rows, top->block_rows, top->block_columns,
                           .fill = stacked_row};
    return combine(pool, (Operands){.a = *top, .b = *bottom}, recipe, stacked);
}

Error *matrix_empty(Pool *pool, const Comm *comm, int32_t rows, int block_size, Matrix *m) {
    *m = (Matrix){.rows = rows, .block_rows = block_size, .block_columns = block_size};
    NEW_ZERO(pool, m->start, rows + 1);
    NEW(pool, m->column, 0);
    NEW(pool, m->value, 0);
    return halo_create(pool, comm, rows, &m->columns);
}

static void diagonal_row(const void *context, int32_t i, Row *row) {
    const double *diagonal = context;
    *row_entry(row, i, 1) += diagonal ? diagonal[i] : 1;
}

Error *matrix_from_diagonal(Pool *pool, const Comm *comm, int32_t rows, const double *diagonal,
                            Matrix *m) {
    SCRATCH(scratch);
    Halo columns;
    TRY(halo_create(scratch, comm, rows, &columns));
    return matrix_build(pool, &(MatrixRecipe){rows, 1, 1, &columns, diagonal_row, diagonal}, m);
}

typedef struct {
    const Matrix *m;
    int32_t count;
    const double *diagonal;
} Extension;

static void extended_row(const void *context, int32_t i, Row *row) {
    const Extension *extension = context;
    const Matrix *m = extension->m;
    if (i >= m->rows) {
        *row_entry(row, i, 1) += extension->diagonal ? extension->diagonal[i - m->rows] : 1;
        return;
    }
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++) {
        int32_t j = m->column[e];
        *row_entry(row, j < m->rows ? j : j + extension->count, 1) += m->value[e];
    }
}

Error *matrix_extend(Pool *pool, const Matrix *m, int32_t count, const double *diagonal,
                     Matrix *extended) {
    SCRATCH(scratch);
    const Halo *old = &m->columns;
    assert(matrix_width(m) == 1 && m->rows == old->owned);
    Halo owners, columns;
    int64_t *ghosts;
    TRY(halo_create(scratch, old->comm, m->rows + count, &owners));
    NEW(scratch, ghosts, old->ghosts);
    for (int rank = 0; rank < old->comm->size; rank++)
        for (int64_t g = old->ghost_start[rank]; g < old->ghost_start[rank + 1]; g++)
            ghosts[g] = old->ghost_index[g] - old->first[rank] + owners.first[rank];
    TRY(halo_with_ghosts(scratch, &owners, ghosts, old->ghosts, &columns));
    Extension extension = {m, count, diagonal};
    return matrix_build(
        pool, &(MatrixRecipe){owners.owned, 1, 1, &columns, extended_row, &extension}, extended);
}

Error *matrix_split_diagonal(Pool *pool, Matrix *blocks, Matrix *scalar) {
    SCRATCH(scratch);
    int d = blocks->block_rows;
    double *mean;
    NEW_ZERO(scratch, mean, blocks->rows);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(blocks)) > 1)
    for (int32_t i = 0; i < blocks->rows; i++)
        for (int64_t e = blocks->start[i]; e < blocks->start[i + 1]; e++) {
            if (blocks->column[e] != i)
                continue;
            double *block = &blocks->value[e * d * d];
            for (int k = 0; k < d; k++)
                mean[i] += block[k * d + k] / d;
            for (int k = 0; k < d; k++)
                block[k * d + k] -= mean[i];
        }
    return matrix_from_diagonal(pool, blocks->columns.comm, blocks->rows, mean, scalar);
}
