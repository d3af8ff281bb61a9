/* Reads the caller's rows twice: to check and count the entries that matter, and to copy them. */
#include "solver/library/import.h"

#include <float.h>
#include <math.h>

#include "base/threads.h"

/* The local indices of three components must fit 32 bits, ghosts included. */
static const int64_t RANK_ROWS_MAX = 1000000000;

typedef struct {
    const Summands *given;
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

/* Unsigned, so that a negative or overflowing column is a large one. */
INLINE uint64_t column_at(const stokes_matrix *m, int column_bytes, int64_t e) {
    return (uint64_t)integer_at(m->column, column_bytes, e) + (uint64_t)m->column_offset;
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

static Error *check_arrays(const stokes_matrix *m, int64_t columns) {
    if (m->columns != columns)
        return error_input("it has %lld columns, and the rows of the other matrices call for %lld",
                           (long long)m->columns, (long long)columns);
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
        long long column = (long long)column_at(m, m->column_bytes, e);
        if (column < 0 || column >= m->columns)
            return error_input("row %d has the column %lld, outside 0 to %lld", i, column,
                               (long long)m->columns - 1);
        if (!isfinite(m->value[e]))
            return error_input("the value in row %d and column %lld is not finite", i, column);
    }
}

static double largest_of_row(const Summands *given, int32_t i) {
    double largest = 0;
    for (int k = 0; k < given->count; k++) {
        const stokes_matrix *m = given->summand[k];
        const double *value = m->value;
        int64_t begin = row_start(m, i), end = row_start(m, i + 1);
#pragma omp simd reduction(max : largest)
        for (int64_t e = begin; e < end; e++)
            largest = fabs(value[e]) > largest ? fabs(value[e]) : largest;
    }
    return largest;
}

/* Places in the copy, and among the entries in other ranks' columns. */
typedef struct {
    int64_t kept, foreign;
} Tally;

/* This loop and that of copy_row have no branches, since which entries are zero cannot be
 * predicted. Returns whether all of the row is sound. */
INLINE bool count_row(const Import *job, const stokes_matrix *m, int32_t i, int column_bytes,
                      Tally *tally) {
    const bool keep_zeros = job->keep_zeros;
    const double floor = job->floor[i];
    bool sound = true;
    for (int64_t e = row_start(m, i), end = row_start(m, i + 1); e < end; e++) {
        uint64_t column = column_at(m, column_bytes, e);
        bool matters = (fabs(m->value[e]) > floor) | keep_zeros;
        sound &= (column < (uint64_t)m->columns) & (fabs(m->value[e]) <= DBL_MAX);
        tally->kept += matters;
        tally->foreign += matters & (column - job->first_owned >= (uint64_t)job->owned);
    }
    return sound;
}

static Error *count_part(void *context, int part, int parts) {
    Import *job = context;
    Range rows = range_part(job->copy->rows, part, parts);
    Tally tally = {0};
    for (int32_t i = rows.begin; i < rows.end; i++) {
        job->floor[i] = ROUNDING_NOISE * largest_of_row(job->given, i);
        tally.kept = 0;
        for (int k = 0; k < job->given->count; k++) {
            const stokes_matrix *m = job->given->summand[k];
            if (!(m->column_bytes == 4 ? count_row(job, m, i, 4, &tally)
                                       : count_row(job, m, i, 8, &tally)))
                return name_the_fault(m, i);
        }
        job->copy->start[i + 1] = tally.kept;
    }
    job->foreign_start[part + 1] = tally.foreign;
    return NULL;
}

static Tally copy_row(const Import *job, const stokes_matrix m, int32_t i, Tally at) {
    const Matrix *copy = job->copy;
    int32_t *columns = copy->column;
    double *values = copy->value;
    const bool keep_zeros = job->keep_zeros;
    const double floor = job->floor[i];
    const uint64_t first = job->first_owned, owned = job->owned;
    for (int64_t e = row_start(&m, i), end = row_start(&m, i + 1), full = copy->start[i + 1];
         e < end && at.kept < full; e++) {
        uint64_t column = column_at(&m, m.column_bytes, e);
        bool matters = (fabs(m.value[e]) > floor) | keep_zeros;
        columns[at.kept] = (int32_t)(column - first);
        values[at.kept] = keep_zeros && fabs(m.value[e]) <= floor ? 0 : m.value[e];
        if (column - first >= owned && matters) {
            job->foreign_column[at.foreign] = (int64_t)column;
            job->foreign_entry[at.foreign++] = at.kept;
        }
        at.kept += matters;
    }
    return at;
}

static Error *copy_part(void *context, int part, int parts) {
    const Import *job = context;
    Range rows = range_part(job->copy->rows, part, parts);
    Tally at = {job->copy->start[rows.begin], job->foreign_start[part]};
    for (int32_t i = rows.begin; i < rows.end; i++)
        for (int k = 0; k < job->given->count; k++)
            at = copy_row(job, *job->given->summand[k], i, at);
    return NULL;
}

static Error *check_and_count(Import *job, int64_t columns, int parts) {
    for (int k = 0; k < job->given->count; k++)
        TRY(check_arrays(job->given->summand[k], columns));
    return threads_run(parts, count_part, job);
}

Error *import_rows(Pool *pool, const Summands *given, const Halo *columns, bool keep_zeros,
                   Matrix *copy) {
    enum { TYPICAL_ROW = 30 };
    SCRATCH(scratch);
    const Comm *comm = columns->comm;
    const stokes_matrix *first = given->summand[0];
    *copy = (Matrix){.rows = (int32_t)first->rows, .block_rows = 1, .block_columns = 1};
    Import job = {given, keep_zeros, columns->first[comm->rank], columns->owned, .copy = copy};
    NEW(scratch, job.floor, copy->rows);
    NEW(pool, copy->start, copy->rows + 1);
    int parts = threads_parts(TYPICAL_ROW * first->rows);
    Error *fault = check_and_count(&job, halo_global_size(columns), parts);
    fault = comm->size > 1 ? error_context(fault, "%s on rank %d", first->name, comm->rank)
                           : error_context(fault, "%s", first->name);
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
