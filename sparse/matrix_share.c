/* Moves rows between ranks. They travel as entries with global indices, and are merged into the
 * rows of their receiver. */
#include "sparse/matrix_share.h"

#include <string.h>

#include "base/threads.h"
#include "sparse/matrix_build.h"

typedef struct {
    int64_t row, column;
    double value[]; /* as many as the matrix has in an entry */
} Travelling;

static size_t travelling_size(const Matrix *m) {
    return sizeof(Travelling) + matrix_width(m) * sizeof(double);
}

static Travelling *travelling_at(void *entries, const Matrix *m, int64_t k) {
    return (Travelling *)((char *)entries + k * travelling_size(m));
}

/* What arrived, and how it fits with the matrix `own` that was here. */
typedef struct {
    const Matrix *own;
    const Halo *rows;
    void *arrived; /* see travelling_at */
    int64_t arrivals;
    Halo columns;          /* of both */
    int32_t *ghost_column; /* the index in `columns` of each ghost column of `own` */

    /* The rows that change or are new, ascending. Each has a list of arrivals that ends in -1. */
    int32_t changed_count, *changed;
    int64_t *first_arrival, *next_arrival;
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

    void *entries = pool_alloc(scratch, offsets_from_sizes(start, comm->size), travelling_size(m));
    REQUIRE_MEMORY(entries);
    for (int64_t k = 0, sent = 0; k < list_start[comm->size]; k++)
        for (int64_t e = m->start[list[k]]; e < m->start[list[k] + 1]; e++) {
            Travelling *entry = travelling_at(entries, m, sent++);
            entry->row = halo_global_index(rows, list[k]);
            entry->column = halo_global_index(&m->columns, m->column[e]);
            memcpy(entry->value, &m->value[e * width], width * sizeof(double));
        }
    return comm_deliver(pool, comm, travelling_size(m), (Parcels){entries, start}, arrived);
}

static void add_entry(Row *row, int32_t column, int width, const double *value) {
    double *entry = row_entry(row, column, width);
    for (int k = 0; k < width; k++)
        entry[k] += value[k];
}

static int32_t merged_column(const Merge *merge, int32_t column) {
    int32_t owned = merge->columns.owned;
    return column < owned ? column : merge->ghost_column[column - owned];
}

static void changed_row(const void *context, int32_t index, Row *row) {
    const Merge *merge = context;
    const Matrix *own = merge->own;
    int width = matrix_width(own);
    int32_t i = merge->changed[index];
    if (i < merge->rows->owned)
        for (int64_t e = own->start[i]; e < own->start[i + 1]; e++)
            add_entry(row, merged_column(merge, own->column[e]), width, &own->value[e * width]);
    for (int64_t k = merge->first_arrival[i]; k >= 0; k = merge->next_arrival[k]) {
        const Travelling *entry = travelling_at(merge->arrived, own, k);
        add_entry(row, halo_local_index(&merge->columns, entry->column), width, entry->value);
    }
}

static Error *merge_columns(Pool *pool, Merge *merge) {
    const Halo *old = &merge->own->columns;
    int64_t *wanted, count = old->ghosts + merge->arrivals;
    NEW(pool, wanted, count);
    memcpy(wanted, old->ghost_index, old->ghosts * sizeof *wanted);
    for (int64_t k = 0; k < merge->arrivals; k++)
        wanted[old->ghosts + k] = travelling_at(merge->arrived, merge->own, k)->column;
    TRY(halo_with_ghosts(pool, old, wanted, count, &merge->columns));
    NEW(pool, merge->ghost_column, merge->columns.ghosts);
    for (int32_t g = 0; g < old->ghosts; g++)
        merge->ghost_column[g] = halo_local_index(&merge->columns, old->ghost_index[g]);
    return NULL;
}

/* Looks at the first `row_count` local indices of merge->rows. */
static Error *find_changed_rows(Pool *pool, Merge *merge, int32_t row_count) {
    NEW(pool, merge->first_arrival, row_count);
    NEW(pool, merge->next_arrival, merge->arrivals);
    NEW(pool, merge->changed, row_count);
    memset(merge->first_arrival, -1, row_count * sizeof *merge->first_arrival);
    for (int64_t k = merge->arrivals - 1; k >= 0; k--) {
        int32_t i =
            halo_local_index(merge->rows, travelling_at(merge->arrived, merge->own, k)->row);
        merge->next_arrival[k] = merge->first_arrival[i];
        merge->first_arrival[i] = k;
    }
    for (int32_t i = 0; i < row_count; i++)
        if (merge->first_arrival[i] >= 0 || i >= merge->rows->owned)
            merge->changed[merge->changed_count++] = i;
    return NULL;
}

/* Completes `merge`, and builds the rows that change. */
static Error *merge_rows(Pool *pool, Merge *merge, Parcels arrived, int32_t row_count,
                         Matrix *changes) {
    merge->arrived = arrived.items;
    merge->arrivals = arrived.start[merge->rows->comm->size];
    TRY(merge_columns(pool, merge));
    TRY(find_changed_rows(pool, merge, row_count));
    MatrixRecipe recipe = {merge->changed_count,
                           merge->own->block_rows,
                           merge->own->block_columns,
                           &merge->columns,
                           changed_row,
                           merge};
    return matrix_build(pool, &recipe, changes);
}

/* Copies whole rows of `from` to `to`, from its row `at` on. Renumbers their columns if `merge`. */
static void copy_rows(const Matrix *from, Range rows, const Merge *merge, Matrix *to, int32_t at) {
    if (rows.begin >= rows.end)
        return;
    size_t width = matrix_width(from);
    int64_t first = from->start[rows.begin], count = from->start[rows.end] - first;
    memcpy(&to->value[to->start[at] * width], &from->value[first * width],
           count * width * sizeof(double));
    int32_t *column = &to->column[to->start[at]];
    for (int64_t e = 0; e < count; e++)
        column[e] = merge ? merged_column(merge, from->column[first + e]) : from->column[first + e];
}

/* Few rows change, so those between them are copied in bulk. */
static Error *splice(Pool *pool, const Merge *merge, const Matrix *changes, int32_t row_count,
                     Matrix *spliced) {
    const Matrix *own = merge->own;
    Matrix m = {
        .rows = row_count, .block_rows = own->block_rows, .block_columns = own->block_columns};
    TRY(halo_copy(pool, &merge->columns, &m.columns));
    NEW(pool, m.start, row_count + 1);
    for (int32_t i = 0; i < merge->rows->owned; i++)
        m.start[i + 1] = own->start[i + 1] - own->start[i];
    for (int32_t k = 0; k < changes->rows; k++)
        m.start[merge->changed[k] + 1] = changes->start[k + 1] - changes->start[k];
    int64_t entries = offsets_from_sizes(m.start, row_count);
    NEW(pool, m.column, entries);
    NEW(pool, m.value, entries * matrix_width(&m));
#pragma omp parallel for schedule(dynamic, 16) if (threads_parts(entries) > 1)
    for (int32_t k = 0; k <= changes->rows; k++) {
        Range before = {k > 0 ? merge->changed[k - 1] + 1 : 0,
                        k < changes->rows ? merge->changed[k] : row_count};
        copy_rows(own, before, merge, &m, before.begin);
        if (k < changes->rows)
            copy_rows(changes, (Range){k, k + 1}, NULL, &m, merge->changed[k]);
    }
    *spliced = m;
    return NULL;
}

static Error *fetch_rows(Pool *pool, Merge *merge, Matrix *fetched) {
    const Halo *rows = merge->rows;
    Parcels arrived;
    TRY(send_rows(pool, merge->own, rows, rows->send, rows->send_start, &arrived));
    return merge_rows(pool, merge, arrived, halo_size(rows), fetched);
}

Error *matrix_with_ghost_rows(Pool *pool, const Matrix *m, const Halo *rows, Matrix *extended) {
    SCRATCH(scratch);
    *extended = *m;
    if (rows->comm->size == 1)
        return NULL;
    Merge merge = {.own = m, .rows = rows};
    Matrix fetched;
    TRY(fetch_rows(scratch, &merge, &fetched));
    return splice(pool, &merge, &fetched, halo_size(rows), extended);
}

static void renumber_ghosts(const int32_t *new_index, Matrix *m) {
    int32_t owned = m->columns.owned;
    int64_t entries = m->columns.ghosts ? matrix_entries(m) : 0;
#pragma omp parallel for schedule(static) if (threads_parts(entries) > 1)
    for (int64_t e = 0; e < entries; e++)
        if (m->column[e] >= owned)
            m->column[e] = new_index[m->column[e] - owned];
}

Error *matrix_ghost_rows(Pool *pool, const Matrix *m, const Halo *rows, GhostRows *fetched) {
    *fetched = (GhostRows){.rows = {.columns = m->columns}};
    if (rows->comm->size == 1)
        return NULL;
    Merge merge = {.own = m, .rows = rows};
    TRY(fetch_rows(pool, &merge, &fetched->rows));
    fetched->final_ghost = merge.ghost_column;

    /* Both lists of ghosts ascend, so one pass tells the old from the new. */
    int32_t owned = m->columns.owned, old = 0, added = m->columns.ghosts, *provisional;
    NEW(pool, provisional, merge.columns.ghosts);
    for (int32_t g = 0; g < merge.columns.ghosts; g++) {
        bool is_old = old < m->columns.ghosts && fetched->final_ghost[old] == owned + g;
        int32_t place = is_old ? old++ : added++;
        fetched->final_ghost[place] = owned + g;
        provisional[g] = owned + place;
    }
    renumber_ghosts(provisional, &fetched->rows);
    return NULL;
}

void matrix_finalize_columns(const GhostRows *fetched, Matrix *m) {
    renumber_ghosts(fetched->final_ghost, m);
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
    Merge merge = {.own = &own, .rows = rows};
    Matrix changes;
    TRY(merge_rows(scratch, &merge, arrived, rows->owned, &changes));
    TRY(splice(pool, &merge, &changes, rows->owned, whole));
    matrix_free(pool, &own);
    return NULL;
}
