/* Not every lone diagonal is a boundary row. Where a code has cleared the columns too, a free
 * velocity whose neighbours are all given looks the same in A, and only B tells them apart. */
#include "solver/library/unit_rows.h"

#include <math.h>

#include "base/threads.h"
#include "sparse/matrix_build.h"

/* A coupling of this share of the diagonal is real, and no rounding that one row kept and its
 * neighbour dropped. */
static const double REAL_COUPLING = 1e-8;

static void mark_lone_diagonals(const Matrix *a, UnitRows *rows) {
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(a)) > 1)
    for (int32_t i = 0; i < a->rows; i++) {
        double diagonal = 0;
        bool alone = true;
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            if (a->column[e] == i)
                diagonal += a->value[e];
            alone &= a->column[e] == i;
        }
        rows->diagonal[i] = diagonal;
        rows->given[i] = alone;
    }
}

typedef struct {
    const Matrix *m;
    const bool *skipped_row; /* may be NULL */
    bool *column;
} Selection;

static void selected_row(const void *context, int32_t i, Row *row) {
    const Selection *selection = context;
    const Matrix *m = selection->m;
    if (selection->skipped_row && selection->skipped_row[i])
        return;
    for (int64_t e = m->start[i], end = m->start[i + 1]; e < end; e++)
        if (selection->column[m->column[e]] && m->value[e] != 0)
            *row_entry(row, m->column[e], 1) += m->value[e];
}

static Error *select_columns(Pool *pool, const Matrix *m, const bool *given,
                             const bool *skipped_row, Matrix *selected) {
    SCRATCH(scratch);
    Selection selection = {m, skipped_row, NULL};
    NEW(scratch, selection.column, halo_size(&m->columns));
    for (int32_t j = 0; j < m->columns.owned; j++)
        selection.column[j] = given[j];
    halo_update(&m->columns, sizeof(bool), selection.column);
    MatrixRecipe recipe = {m->rows, 1, 1, &m->columns, selected_row, &selection};
    TRY(matrix_build(pool, &recipe, selected));
    if (comm_total(m->columns.comm, matrix_entries(selected)) == 0) {
        matrix_free(pool, selected);
        *selected = (Matrix){0};
    }
    return NULL;
}

static bool columns_were_kept(const UnitRows *rows, const Comm *comm) {
    const Matrix *in_a = &rows->in_a;
    int64_t couplings = 0;
    for (int32_t i = 0; i < in_a->rows; i++)
        for (int64_t e = in_a->start[i]; e < in_a->start[i + 1]; e++)
            couplings += fabs(in_a->value[e]) > REAL_COUPLING * fabs(rows->diagonal[i]);
    return comm_total(comm, couplings) > 0;
}

/* Frees the lone diagonals that B sees, unless they are exactly 1 beside rows that are not lone. */
static Error *release_isolated(const Matrix *a, UnitRows *rows, int64_t *released) {
    SCRATCH(scratch);
    const Matrix *in_b = &rows->in_b;
    double *seen;
    NEW_ZERO(scratch, seen, halo_size(&in_b->columns));
    for (int64_t e = 0; e < matrix_entries(in_b); e++)
        seen[in_b->column[e]] = 1;
    halo_combine(&in_b->columns, HALO_MAX, 1, seen);

    int64_t lone = 0;
    for (int32_t i = 0; i < a->rows; i++)
        lone += rows->given[i];
    bool all_lone = comm_total(a->columns.comm, lone) == halo_global_size(&a->columns);
    for (int32_t i = 0; i < a->rows; i++)
        if (seen[i] != 0 && (rows->diagonal[i] != 1 || all_lone)) {
            rows->given[i] = false;
            ++*released;
        }
    *released = comm_total(a->columns.comm, *released);
    return NULL;
}

static Error *check_diagonal(const Matrix *a, UnitRows *rows) {
    const Comm *comm = a->columns.comm;
    enum { GIVEN, POSITIVE, NEGATIVE, KINDS };
    int64_t count[KINDS] = {0};
    Error *fault = NULL;
    for (int32_t i = 0; i < a->rows && !fault; i++) {
        count[rows->given[i] ? GIVEN : rows->diagonal[i] > 0 ? POSITIVE : NEGATIVE]++;
        if (rows->diagonal[i] == 0)
            fault = error_input("A has no diagonal entry in row %lld: give a boundary row a 1 "
                                "there, and keep the pressures out of A",
                                (long long)halo_global_index(&a->columns, i));
    }
    TRY(comm_agree(comm, fault));
    comm_sum_counts(comm, count, KINDS);
    rows->count = count[GIVEN];
    if (count[POSITIVE] && count[NEGATIVE])
        return error_input("A has %lld positive and %lld negative diagonal entries, so it is no "
                           "viscous operator",
                           (long long)count[POSITIVE], (long long)count[NEGATIVE]);
    if (!count[POSITIVE] && !count[NEGATIVE])
        return error_input("every row of A is a boundary row, so no velocity is free");
    return NULL;
}

static Error *select_given(Pool *pool, const Matrix *a, const Matrix *b, UnitRows *rows) {
    TRY(select_columns(pool, a, rows->given, rows->given, &rows->in_a));
    return select_columns(pool, b, rows->given, NULL, &rows->in_b);
}

Error *unit_rows_find(Pool *pool, const Matrix *a, const Matrix *b, UnitRows *rows) {
    *rows = (UnitRows){0};
    NEW(pool, rows->given, a->rows);
    NEW(pool, rows->diagonal, a->rows);
    mark_lone_diagonals(a, rows);
    TRY(select_given(pool, a, b, rows));
    int64_t released = 0;
    if (matrix_exists(&rows->in_b) && !columns_were_kept(rows, a->columns.comm))
        TRY(release_isolated(a, rows, &released));
    if (released > 0)
        TRY(select_given(pool, a, b, rows));
    return check_diagonal(a, rows);
}
