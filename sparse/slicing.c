/* Cuts the rows into a range for each thread, and packs each range into slices, window by window
 * and longest rows first. For sweeps, coupled rows get different slices, and different stages if
 * they are different threads'. */
#include "sparse/slicing.h"

/* Rows are sorted by length only within a window, whose part of a vector stays in cache. */
enum { WINDOW_ROWS = 1024, LENGTH_CLASSES = 256, OPEN_SLICES_MAX = 64 };

typedef struct {
    int32_t row[SLICE_ROWS];
    int32_t filled, steps;
} Slice;

typedef struct {
    Range rows;
    Slice *slices;
    int32_t count;
    int32_t first_open; /* the slices before it take no more rows */
} Part;

typedef struct {
    const Matrix *m;
    const bool *chosen;
    Pool *pool;
    Sliced *sliced;
    Part *parts;
    int32_t *stage;    /* of each row; NULL unless for sweeps */
    int32_t *slice_of; /* each row's slice within its part, or -1; likewise */
} Slicing;

static bool is_chosen(const Slicing *job, int32_t i) {
    return !job->chosen || job->chosen[i];
}

/* Not counting entries in ghost columns. */
static int32_t row_length(const Matrix *m, int32_t i) {
    int32_t length = (int32_t)(m->start[i + 1] - m->start[i]);
    if (m->columns.ghosts)
        for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
            length -= m->column[e] >= m->columns.owned;
    return length;
}

static bool leaves_part(const Matrix *m, Range part, int32_t i) {
    int32_t leaves = 0;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        leaves |= !range_holds(part, m->column[e]);
    return leaves;
}

/* Of two coupled rows in different parts, the one in the higher part waits for a later stage. */
static void order_neighbours(const Matrix *m, Range part, int32_t i, int32_t *stage) {
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        if (m->column[e] < part.begin && stage[i] <= stage[m->column[e]])
            stage[i] = stage[m->column[e]] + 1;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        if (range_holds((Range){part.end, m->rows}, m->column[e]) &&
            stage[m->column[e]] <= stage[i])
            stage[m->column[e]] = stage[i] + 1;
}

static Error *assign_stages(Slicing *job) {
    SCRATCH(scratch);
    const Matrix *m = job->m;
    int parts = job->sliced->parts;
    bool *on_border;
    NEW(scratch, on_border, m->rows);
    NEW(job->pool, job->stage, m->rows);
    NEW(job->pool, job->slice_of, m->rows);
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int p = 0; p < parts; p++)
        for (int32_t i = job->parts[p].rows.begin; i < job->parts[p].rows.end; i++) {
            on_border[i] = parts > 1 && is_chosen(job, i) && leaves_part(m, job->parts[p].rows, i);
            job->stage[i] = 0;
            job->slice_of[i] = -1;
        }
    for (int p = 0; p < parts; p++)
        for (int32_t i = job->parts[p].rows.begin; i < job->parts[p].rows.end; i++) {
            if (on_border[i])
                order_neighbours(m, job->parts[p].rows, i, job->stage);
            if (job->stage[i] >= job->sliced->stages)
                job->sliced->stages = job->stage[i] + 1;
        }
    return NULL;
}

/* Bit k is set if open slice k holds a neighbour of row i. */
static uint64_t coupled_slices(const Slicing *job, const Part *part, int32_t i) {
    const Matrix *m = job->m;
    uint64_t coupled = 0;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++) {
        int32_t j = range_holds(part->rows, m->column[e]) ? m->column[e] : i;
        uint32_t open = (uint32_t)(job->slice_of[j] - part->first_open);
        coupled |= (uint64_t)(open < OPEN_SLICES_MAX) << (open % OPEN_SLICES_MAX);
    }
    return coupled;
}

/* Into the first open slice that can take it. */
static void place_row(const Slicing *job, Part *part, int32_t i, int32_t length) {
    uint64_t coupled = job->slice_of ? coupled_slices(job, part, i) : 0;
    int32_t s = part->first_open;
    while (s < part->count && ((coupled & 1) || part->slices[s].filled == SLICE_ROWS)) {
        s++;
        coupled >>= 1;
    }
    Slice *slice = &part->slices[s];
    if (s == part->count) {
        slice->filled = slice->steps = 0;
        part->count++;
    }
    slice->row[slice->filled++] = i;
    slice->steps = length > slice->steps ? length : slice->steps;
    if (job->slice_of)
        job->slice_of[i] = s;
    while (part->first_open < part->count && (part->slices[part->first_open].filled == SLICE_ROWS ||
                                              part->count - part->first_open >= OPEN_SLICES_MAX))
        part->first_open++;
}

/* Longest rows first. */
static int length_class(int32_t length) {
    return length < LENGTH_CLASSES ? LENGTH_CLASSES - 1 - length : 0;
}

static Error *slice_window(const Slicing *job, Part *part, const int32_t *rows, int count) {
    RESERVE(job->pool, part->slices, part->count + count);
    int32_t length[WINDOW_ROWS];
    int next[LENGTH_CLASSES + 1] = {0}, sorted[WINDOW_ROWS] = {0};
    for (int k = 0; k < count; k++) {
        length[k] = row_length(job->m, rows[k]);
        next[length_class(length[k]) + 1]++;
    }
    for (int c = 0; c < LENGTH_CLASSES; c++)
        next[c + 1] += next[c];
    for (int k = 0; k < count; k++)
        sorted[next[length_class(length[k])]++] = k;
    for (int k = 0; k < count; k++)
        place_row(job, part, rows[sorted[k]], length[sorted[k]]);
    part->first_open = part->count;
    return NULL;
}

static Error *slice_part(void *context, int p, int parts) {
    (void)parts;
    const Slicing *job = context;
    Part part = job->parts[p];
    RESERVE(job->pool, part.slices, (part.rows.end - part.rows.begin) / 6 + WINDOW_ROWS);
    for (int stage = 0; stage < job->sliced->stages; stage++) {
        job->sliced->first_slice[p * job->sliced->stages + stage] = part.count;
        for (int32_t i = part.rows.begin; i < part.rows.end;) {
            int32_t window[WINDOW_ROWS];
            int count = 0;
            for (; i < part.rows.end && count < WINDOW_ROWS; i++)
                if (is_chosen(job, i) && (!job->stage || job->stage[i] == stage))
                    window[count++] = i;
            TRY(slice_window(job, &part, window, count));
        }
    }
    job->parts[p] = part;
    return NULL;
}

static Error *join_parts(Pool *pool, const Part *parts, Sliced *sliced) {
    for (int p = 0; p < sliced->parts; p++) {
        for (int stage = 0; stage < sliced->stages; stage++)
            sliced->first_slice[p * sliced->stages + stage] += sliced->slices;
        sliced->slices += parts[p].count;
    }
    sliced->first_slice[sliced->parts * sliced->stages] = sliced->slices;
    NEW(pool, sliced->row, (size_t)sliced->slices * SLICE_ROWS);
    NEW(pool, sliced->start, sliced->slices + 1);
#pragma omp parallel for schedule(static) if (sliced->parts > 1)
    for (int p = 0; p < sliced->parts; p++)
        for (int32_t k = 0; k < parts[p].count; k++) {
            const Slice *slice = &parts[p].slices[k];
            size_t s = sliced->first_slice[p * sliced->stages] + k;
            for (int lane = 0; lane < SLICE_ROWS; lane++)
                sliced->row[s * SLICE_ROWS + lane] = slice->row[lane < slice->filled ? lane : 0];
            sliced->start[s + 1] = slice->steps;
        }
    offsets_from_sizes(sliced->start, sliced->slices);
    return NULL;
}

Error *slicing_arrange(Pool *pool, const Matrix *m, const bool *chosen, bool for_sweeps,
                       Sliced *sliced) {
    SCRATCH(scratch);
    sliced->slices = 0;
    sliced->stages = 1;
    sliced->parts = threads_parts(matrix_entries(m));
    Slicing job = {.m = m, .chosen = chosen, .pool = scratch, .sliced = sliced};
    NEW_ZERO(scratch, job.parts, sliced->parts);
    for (int p = 0; p < sliced->parts; p++)
        job.parts[p].rows = range_part_by_size(m->start, m->rows, p, sliced->parts);
    if (for_sweeps)
        TRY(assign_stages(&job));
    NEW(pool, sliced->first_slice, sliced->parts * sliced->stages + 1);
    TRY(threads_run(sliced->parts, slice_part, &job));
    return join_parts(pool, job.parts, sliced);
}
