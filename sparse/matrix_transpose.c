/* The transpose. Each thread makes a range of the transpose's rows, so none writes where another
 * does. It reads only the bands of rows that reach its range, which are few when the numbering is
 * local. */
#include "base/threads.h"
#include "sparse/matrix.h"

enum { BAND_ROWS = 128 };

typedef struct {
    const Matrix *m;
    Matrix *t;
    int32_t bands;
    Range *reach;  /* the columns that each band spans */
    int64_t *next; /* for each row of t: first its size, then where its next entry goes */
} Transposition;

static Range band_rows(const Matrix *m, int32_t band) {
    int32_t begin = band * BAND_ROWS;
    return (Range){begin, m->rows - begin < BAND_ROWS ? m->rows : begin + BAND_ROWS};
}

static Range band_reach(const Matrix *m, int32_t band) {
    Range rows = band_rows(m, band);
    int32_t low = INT32_MAX, high = -1;
    for (int64_t e = m->start[rows.begin]; e < m->start[rows.end]; e++) {
        low = m->column[e] < low ? m->column[e] : low;
        high = m->column[e] > high ? m->column[e] : high;
    }
    return (Range){low, high + 1};
}

static bool overlap(Range a, Range b) {
    return a.begin < b.end && b.begin < a.end;
}

static void count_entries(const Transposition *job, Range mine) {
    const Matrix *m = job->m;
    int64_t *size = job->t->start + 1;
    for (int32_t j = mine.begin; j < mine.end; j++)
        size[j] = 0;
    for (int32_t band = 0; band < job->bands; band++) {
        if (!overlap(job->reach[band], mine))
            continue;
        Range rows = band_rows(m, band);
        for (int64_t e = m->start[rows.begin], end = m->start[rows.end]; e < end; e++)
            if (m->column[e] >= mine.begin && m->column[e] < mine.end)
                size[m->column[e]]++;
    }
}

INLINE void place_row(const Transposition *job, int32_t i, Range mine, BlockShape shape) {
    const Matrix m = *job->m, t = *job->t;
    int width = shape.width;
    for (int64_t e = m.start[i], end = m.start[i + 1]; e < end; e++) {
        if (m.column[e] < mine.begin || m.column[e] >= mine.end)
            continue;
        int64_t place = job->next[m.column[e]]++;
        t.column[place] = i;
        for (int k = 0; k < width; k++)
            t.value[place * width + k % shape.per_column * shape.per_row + k / shape.per_column] =
                m.value[e * width + k];
    }
}

static void place_entries(const Transposition *job, Range mine) {
    BlockShape shape = block_shape(job->m->block_rows, job->m->block_columns, 1);
    for (int32_t j = mine.begin; j < mine.end; j++)
        job->next[j] = job->t->start[j];
    for (int32_t band = 0; band < job->bands; band++) {
        if (!overlap(job->reach[band], mine))
            continue;
        Range rows = band_rows(job->m, band);
        for (int32_t i = rows.begin; i < rows.end; i++)
            CALL_WITH_SHAPE(shape, place_row, job, i, mine);
    }
}

Error *matrix_transpose(Pool *pool, const Matrix *m, Matrix *transposed) {
    SCRATCH(scratch);
    Matrix t = {.rows = halo_size(&m->columns),
                .block_rows = m->block_columns,
                .block_columns = m->block_rows};
    TRY(halo_create(pool, m->columns.comm, m->rows, &t.columns));
    NEW(pool, t.start, t.rows + 1);
    NEW(pool, t.column, matrix_entries(m));
    NEW(pool, t.value, matrix_entries(m) * matrix_width(m));

    Transposition job = {.m = m, .t = &t, .bands = (m->rows + BAND_ROWS - 1) / BAND_ROWS};
    NEW(scratch, job.reach, job.bands);
    NEW(scratch, job.next, t.rows);
    int parts = threads_parts(matrix_entries(m));
#pragma omp parallel if (parts > 1)
    {
#pragma omp for schedule(static)
        for (int32_t band = 0; band < job.bands; band++)
            job.reach[band] = band_reach(m, band);
#pragma omp for schedule(static)
        for (int part = 0; part < parts; part++)
            count_entries(&job, range_part(t.rows, part, parts));
#pragma omp single
        offsets_from_sizes(t.start, t.rows);
#pragma omp for schedule(static)
        for (int part = 0; part < parts; part++)
            place_entries(&job, range_part(t.rows, part, parts));
    }
    return matrix_collect(pool, &m->columns, &t, transposed);
}
