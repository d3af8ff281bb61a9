/* Rows travel as entries with global indices, and are merged into the rows of their receiver. */
#include "base/matrix_share.h"

#include <string.h>

#include "base/matrix_build.h"
#include "base/threads.h"

typedef struct {
    int64_t row, column;
    double value[3];
} Travelling;

/* The first `kept_rows` rows of `own`, plus what arrived. */
typedef struct {
    const Matrix *own;
    int32_t kept_rows;
    Halo columns;
    int32_t *ghost_column; /* the new local index of each ghost column of `own` */
    const Travelling *arrived;
    int64_t *first_arrival; /* for each row, a list through next_arrival that ends in -1 */
    int64_t *next_arrival;
} Merge;

/* Sends row list[k] of `m`, for k in list_start[r] .. list_start[r + 1], to rank r. */
static Error *send_rows(Pool *pool, const Matrix *m, const Halo *rows, const int32_t *list,
                        const int64_t *list_start, Parcels *arrived) {
    SCRATCH(scratch);
    const Comm *comm = rows->comm;
    int width = matrix_width(m);
    int64_t *start;
    NEW_ZERO(scratch, start, comm->size + 1);
    for (int rank = 0; rank < comm->size; rank++)
        for (int64_t k = list_start[rank]; k < list_start[rank + 1]; k++)
            start[rank + 1] += m->start[list[k] + 1] - m->start[list[k]];

    Travelling *entries;
    NEW_ZERO(scratch, entries, offsets_from_sizes(start, comm->size));
    Travelling *entry = entries;
    for (int64_t k = 0; k < list_start[comm->size]; k++)
        for (int64_t e = m->start[list[k]]; e < m->start[list[k] + 1]; e++, entry++) {
            entry->row = halo_global_index(rows, list[k]);
            entry->column = halo_global_index(&m->columns, m->column[e]);
            memcpy(entry->value, &m->value[e * width], width * sizeof(double));
        }
    return comm_deliver(pool, comm, sizeof *entries, (Parcels){entries, start}, arrived);
}

static void add_entry(Row *row, int32_t column, int width, const double *value) {
    double *entry = row_entry(row, column, width);
    for (int k = 0; k < width; k++)
        entry[k] += value[k];
}

static void merged_row(const void *context, int32_t i, Row *row) {
    const Merge *merge = context;
    const Matrix *own = merge->own;
    int width = matrix_width(own);
    int32_t owned = own->columns.owned;
    if (i < merge->kept_rows)
        for (int64_t e = own->start[i]; e < own->start[i + 1]; e++) {
            int32_t j = own->column[e];
            add_entry(row, j < owned ? j : merge->ghost_column[j - owned], width,
                      &own->value[e * width]);
        }
    for (int64_t k = merge->first_arrival[i]; k >= 0; k = merge->next_arrival[k])
        add_entry(row, halo_local_index(&merge->columns, merge->arrived[k].column), width,
                  merge->arrived[k].value);
}

static Error *merge_columns(Pool *pool, Merge *merge, int64_t arrivals) {
    const Halo *old = &merge->own->columns;
    int64_t *wanted;
    NEW(pool, wanted, old->ghosts + arrivals);
    memcpy(wanted, old->ghost_index, old->ghosts * sizeof *wanted);
    for (int64_t k = 0; k < arrivals; k++)
        wanted[old->ghosts + k] = merge->arrived[k].column;
    TRY(halo_with_ghosts(pool, old, wanted, old->ghosts + arrivals, &merge->columns));
    NEW(pool, merge->ghost_column, old->ghosts);
    for (int32_t g = 0; g < old->ghosts; g++)
        merge->ghost_column[g] = halo_local_index(&merge->columns, old->ghost_index[g]);
    return NULL;
}

/* The result has the first `row_count` local indices of `rows` as its rows. */
static Error *merge_rows(Pool *pool, const Matrix *own, const Halo *rows, int32_t row_count,
                         Parcels arrived, Matrix *merged) {
    SCRATCH(scratch);
    int64_t arrivals = arrived.start[rows->comm->size];
    Merge merge = {.own = own, .kept_rows = rows->owned, .arrived = arrived.items};
    TRY(merge_columns(scratch, &merge, arrivals));

    NEW(scratch, merge.first_arrival, row_count);
    NEW(scratch, merge.next_arrival, arrivals);
    memset(merge.first_arrival, -1, row_count * sizeof *merge.first_arrival);
    for (int64_t k = arrivals - 1; k >= 0; k--) {
        int32_t i = halo_local_index(rows, merge.arrived[k].row);
        merge.next_arrival[k] = merge.first_arrival[i];
        merge.first_arrival[i] = k;
    }
    MatrixRecipe recipe = {row_count,      own->block_rows, own->block_columns,
                           &merge.columns, merged_row,      &merge};
    return matrix_build(pool, &recipe, merged);
}

Error *matrix_with_ghost_rows(Pool *pool, const Matrix *m, const Halo *rows, Matrix *extended) {
    SCRATCH(scratch);
    *extended = *m;
    if (rows->comm->size == 1)
        return NULL;
    Parcels arrived;
    TRY(send_rows(scratch, m, rows, rows->send, rows->send_start, &arrived));
    return merge_rows(pool, m, rows, halo_size(rows), arrived, extended);
}

Error *matrix_collect(Pool *pool, const Halo *rows, Matrix *partial, Matrix *whole) {
    SCRATCH(scratch);
    Matrix own = *partial;
    *whole = own;
    if (rows->comm->size == 1)
        return NULL;
    int32_t *ghost_rows;
    NEW(scratch, ghost_rows, rows->ghosts);
    for (int32_t g = 0; g < rows->ghosts; g++)
        ghost_rows[g] = rows->owned + g;
    Parcels arrived;
    TRY(send_rows(scratch, &own, rows, ghost_rows, rows->ghost_start, &arrived));
    TRY(merge_rows(pool, &own, rows, rows->owned, arrived, whole));
    matrix_free(pool, &own);
    return NULL;
}
