/* Reads the caller's rows twice: to check and count the entries that matter, and to copy them. */
#include "solver/library/import.h"

#include <float.h>
#include <math.h>

#include "base/threads.h"

/* The local indices of three components must fit 32 bits, ghosts included. */
static const int64_t RANK_ROWS_MAX = 1000000000;

typedef struct {
    const stokes_matrix *given;
    bool keep_zeros;
    int64_t first_owned, owned; /* columns */
    double *floor;              /* for each row, the size up to which entries are zeros */
    Matrix *copy;
    int64_t foreign_start[THREADS_MAX + 1]; /* each part's entries in other ranks' columns */
    int64_t *foreign_column, *foreign_entry;
} Import;

INLINE int64_t integer_at(const void *integers, int bytes, int64_t k) {
    return bytes == 4 ? ((const int32_t *)integers)[k] : ((const int64_t *)integers)[k];
}

static int64_t row_start(const stokes_matrix *m, int64_t i) {
    return integer_at(m->start, m->start_bytes, i);
}

Error *import_check_description(const stokes_matrix *given) {
    if (given->rows < 0 || given->rows > RANK_ROWS_MAX)
        return error_input("%s has %lld rows, and a rank can hold from 0 to %lld", given->name,
                           (long long)given->rows, (long long)RANK_ROWS_MAX);
    if ((given->start_bytes != 4 && given->start_bytes != 8) ||
        (given->column_bytes != 4 && given->column_bytes != 8))
        return error_input("%s has integers of %d and %d bytes: set start_bytes and column_bytes "
                           "to 4 or 8",
                           given->name, given->start_bytes, given->column_bytes);
    return NULL;
}

static Error *check_starts(const stokes_matrix *m) {
    if (m->rows == 0)
        return NULL;
    if (!m->start)
        return error_input("its row starts are NULL");
    if (row_start(m, 0) != 0)
        return error_input("its first row starts at %lld, but indices count from 0",
                           (long long)row_start(m, 0));
    for (int64_t i = 0; i < m->rows; i++)
        if (row_start(m, i + 1) < row_start(m, i))
            return error_input("row %lld ends before it starts", (long long)i);
    if (row_start(m, m->rows) > 0 && (!m->column || !m->value))
        return error_input("its columns or values are NULL");
    return NULL;
}

static Error *name_the_fault(const stokes_matrix *m, int32_t i) {
    for (int64_t e = row_start(m, i);; e++) {
        long long column = integer_at(m->column, m->column_bytes, e);
        if (column < 0 || column >= m->columns)
            return error_input("row %d has the column %lld, outside 0 to %lld", i, column,
                               (long long)m->columns - 1);
        if (!isfinite(m->value[e]))
            return error_input("the value in row %d and column %lld is not finite", i, column);
    }
}

/* These loops have no branches, since which entries are zero cannot be predicted. */
INLINE Error *count_rows(Import *job, int part, int parts, int column_bytes) {
    const stokes_matrix m = *job->given;
    Range rows = range_part(job->copy->rows, part, parts);
    const bool keep_zeros = job->keep_zeros;
    int64_t foreign = 0;
    for (int32_t i = rows.begin; i < rows.end; i++) {
        int64_t begin = row_start(&m, i), end = row_start(&m, i + 1), kept = 0;
        double largest = 0;
#pragma omp simd reduction(max : largest)
        for (int64_t e = begin; e < end; e++)
            largest = fabs(m.value[e]) > largest ? fabs(m.value[e]) : largest;
        double floor = ROUNDING_NOISE * largest;
        bool sound = true;
        for (int64_t e = begin; e < end; e++) {
            uint64_t column = integer_at(m.column, column_bytes, e);
            bool matters = (fabs(m.value[e]) > floor) | keep_zeros;
            sound &= (column < (uint64_t)m.columns) & (fabs(m.value[e]) <= DBL_MAX);
            kept += matters;
            foreign += matters & (column - job->first_owned >= (uint64_t)job->owned);
        }
        if (!sound)
            return name_the_fault(&m, i);
        job->floor[i] = floor;
        job->copy->start[i + 1] = kept;
    }
    job->foreign_start[part + 1] = foreign;
    return NULL;
}

static Error *count_part(void *context, int part, int parts) {
    Import *job = context;
    return job->given->column_bytes == 4 ? count_rows(job, part, parts, 4)
                                         : count_rows(job, part, parts, 8);
}

static Error *copy_part(void *context, int part, int parts) {
    const Import *job = context;
    const stokes_matrix m = *job->given;
    const Matrix copy = *job->copy;
    const bool keep_zeros = job->keep_zeros;
    Range rows = range_part(copy.rows, part, parts);
    int64_t foreign = job->foreign_start[part], first = job->first_owned, owned = job->owned;
    for (int32_t i = rows.begin; i < rows.end; i++) {
        double floor = job->floor[i];
        for (int64_t e = row_start(&m, i), to = copy.start[i], end = copy.start[i + 1]; to < end;
             e++) {
            int64_t column = integer_at(m.column, m.column_bytes, e);
            bool matters = (fabs(m.value[e]) > floor) | keep_zeros;
            copy.column[to] = (int32_t)(column - first);
            copy.value[to] = keep_zeros && fabs(m.value[e]) <= floor ? 0 : m.value[e];
            if ((uint64_t)(column - first) >= (uint64_t)owned && matters) {
                job->foreign_column[foreign] = column;
                job->foreign_entry[foreign++] = to;
            }
            to += matters;
        }
    }
    return NULL;
}

static Error *check_and_count(Import *job, int64_t columns, int parts) {
    if (job->given->columns != columns)
        return error_input("it has %lld columns, and the rows of the other matrices call for %lld",
                           (long long)job->given->columns, (long long)columns);
    TRY(check_starts(job->given));
    return threads_run(parts, count_part, job);
}

Error *import_rows(Pool *pool, const stokes_matrix *given, const Halo *columns, bool keep_zeros,
                   Matrix *copy) {
    enum { TYPICAL_ROW = 30 };
    SCRATCH(scratch);
    const Comm *comm = columns->comm;
    *copy = (Matrix){.rows = (int32_t)given->rows, .block_rows = 1, .block_columns = 1};
    Import job = {given, keep_zeros, columns->first[comm->rank], columns->owned, .copy = copy};
    NEW(scratch, job.floor, copy->rows);
    NEW(pool, copy->start, copy->rows + 1);
    int parts = threads_parts(TYPICAL_ROW * given->rows);
    Error *fault = check_and_count(&job, halo_global_size(columns), parts);
    fault = comm->size > 1 ? error_context(fault, "%s on rank %d", given->name, comm->rank)
                           : error_context(fault, "%s", given->name);
    TRY(comm_agree(comm, fault));

    int64_t entries = offsets_from_sizes(copy->start, copy->rows);
    int64_t foreign = offsets_from_sizes(job.foreign_start, parts);
    NEW(pool, copy->column, entries);
    NEW(pool, copy->value, entries);
    NEW(scratch, job.foreign_column, foreign);
    NEW(scratch, job.foreign_entry, foreign);
    TRY(threads_run(parts, copy_part, &job));

    TRY(halo_with_ghosts(pool, columns, job.foreign_column, foreign, &copy->columns));
    for (int64_t k = 0; k < foreign; k++)
        copy->column[job.foreign_entry[k]] =
            halo_local_index(&copy->columns, job.foreign_column[k]);
    return NULL;
}
