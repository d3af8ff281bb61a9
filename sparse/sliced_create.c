/* Copies a matrix into its slices. */
#include "sparse/sliced.h"
#include "sparse/sliced_diagonal.h"
#include "sparse/slicing.h"
#include "sparse/vector.h"

INLINE void put(const Sliced *sliced, int width, size_t place, int32_t column,
                const double *value) {
    sliced->column[place] = column * sliced->shape.per_column;
    int columns = width == 9 ? 3 : width == 4 ? 2 : 1; /* only a square block changes its order */
    for (int k = 0; k < width; k++)
        sliced->value[place * width + k % columns * columns + k / columns] = (float)value[k];
}

/* Inlined with a constant width. */
INLINE void fill_slice(const Matrix *m, const Sliced *sliced, int width, bool diagonal_first,
                       int32_t s) {
    static const double zeros[BLOCK_WIDTH_MAX];
    size_t first = sliced->start[s] * SLICE_ROWS, end = sliced->start[s + 1] * SLICE_ROWS;
    int32_t owned = m->columns.owned;
    for (int lane = 0; lane < SLICE_ROWS; lane++) {
        int32_t *row = &sliced->row[(size_t)s * SLICE_ROWS + lane], i = *row;
        *row = i * sliced->shape.per_row;
        size_t place = first + lane + (diagonal_first ? SLICE_ROWS : 0);
        int32_t column = 0;
        for (int64_t e = m->start[i], last = m->start[i + 1]; e < last; e++) {
            if (m->column[e] >= owned)
                continue;
            column = m->column[e];
            bool leads = diagonal_first && column == i;
            put(sliced, width, leads ? first + lane : place, column, &m->value[e * width]);
            place += leads ? 0 : SLICE_ROWS;
        }
        /* Padding reads what the row has just read: it is in cache, and no thread writes it. */
        for (; place < end; place += SLICE_ROWS)
            put(sliced, width, place, column, zeros);
    }
}

/* Slices take their rows in no order that the processor could foresee. */
INLINE void prefetch_rows(const Matrix *m, const int32_t *rows) {
    int width = matrix_width(m);
    for (int lane = 0; lane < SLICE_ROWS; lane++) {
        int64_t begin = m->start[rows[lane]], end = m->start[rows[lane] + 1];
        for (int64_t k = begin * width; k < end * width; k += 8)
            __builtin_prefetch(&m->value[k]);
        for (int64_t e = begin; e < end; e += 16)
            __builtin_prefetch(&m->column[e]);
    }
}

static void fill_part(const Matrix *m, Sliced sliced, bool diagonal_first, int part) {
    const int32_t *first = &sliced.first_slice[part * sliced.stages];
    for (int32_t s = first[0]; s < first[sliced.stages]; s++) {
        if (s + 1 < first[sliced.stages])
            prefetch_rows(m, &sliced.row[(size_t)(s + 1) * SLICE_ROWS]);
        if (diagonal_first)
            fill_slice(m, &sliced, 1, true, s);
        else if (matrix_width(m) == 1)
            fill_slice(m, &sliced, 1, false, s);
        else if (matrix_width(m) == 2)
            fill_slice(m, &sliced, 2, false, s);
        else if (matrix_width(m) == 3)
            fill_slice(m, &sliced, 3, false, s);
        else if (matrix_width(m) == 4)
            fill_slice(m, &sliced, 4, false, s);
        else
            fill_slice(m, &sliced, 9, false, s);
    }
}

static int32_t ghost_entries(const Matrix *m, const bool *chosen, int32_t i) {
    int32_t count = 0;
    if (chosen && !chosen[i])
        return 0;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        count += m->column[e] >= m->columns.owned;
    return count;
}

static void append_border_row(const Matrix *m, int32_t i, SlicedBorder *border) {
    Matrix *entries = &border->entries;
    int width = matrix_width(m);
    int64_t place = entries->start[entries->rows];
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++) {
        if (m->column[e] < m->columns.owned)
            continue;
        for (int k = 0; k < width; k++)
            entries->value[place * width + k] = m->value[e * width + k];
        entries->column[place++] = m->column[e] - m->columns.owned;
    }
    border->row[entries->rows++] = i;
    entries->start[entries->rows] = place;
}

static Error *split_border(Pool *pool, const Matrix *m, const bool *chosen, SlicedBorder *border) {
    int32_t rows = 0;
    int64_t count = 0;
    for (int32_t i = 0; m->columns.ghosts && i < m->rows; i++) {
        int32_t in_row = ghost_entries(m, chosen, i);
        rows += in_row > 0;
        count += in_row;
    }
    Matrix *entries = &border->entries;
    *entries = (Matrix){.block_rows = m->block_rows, .block_columns = m->block_columns};
    TRY(halo_copy(pool, &m->columns, &entries->columns));
    NEW_ZERO(pool, entries->start, rows + 1);
    NEW(pool, entries->column, count);
    NEW(pool, entries->value, count * matrix_width(m));
    NEW(pool, border->row, rows);
    NEW(pool, border->saved, 3 * (size_t)rows);
    TRY(vector_new(pool, 3 * (size_t)m->columns.ghosts, &border->ghosts));
    for (int32_t i = 0; entries->rows < rows; i++)
        if (ghost_entries(m, chosen, i))
            append_border_row(m, i, border);
    return NULL;
}

/* The slices hold places in the vectors, in 32 bits. */
static Error *check_places(const Matrix *m, BlockShape shape) {
    int64_t written = (int64_t)m->rows * shape.per_row;
    int64_t read = (int64_t)m->columns.owned * shape.per_column;
    if (written < INT32_MAX && read < INT32_MAX)
        return NULL;
    return error_input(
        "a vector of %lld numbers is too long for the 32-bit indices of one process. "
        "Use more ranks, or a coarser mesh",
        (long long)(written > read ? written : read));
}

static Error *allocate_entries(Pool *pool, Sliced *sliced) {
    size_t places = sliced->start[sliced->slices] * SLICE_ROWS;
    size_t values = places * sliced->shape.width;
    NEW(pool, sliced->column, places);
    NEW(pool, sliced->value, values + SLICED_SLACK);
    for (size_t k = values; k < values + SLICED_SLACK; k++)
        sliced->value[k] = 0;
    return NULL;
}

Error *sliced_create_rows(Pool *pool, const Matrix *m, const bool *chosen, int components,
                          SlicedUse use, Sliced *sliced) {
    BlockShape shape = block_shape(m->block_rows, m->block_columns, components);
    bool sweeps = use == SLICED_SWEEPS;
    assert(!sweeps || (m->rows == m->columns.owned && shape.per_row == shape.per_column));
    TRY(check_places(m, shape));
    *sliced = (Sliced){.rows = m->rows, .shape = shape};
    TRY(slicing_arrange(pool, m, chosen, sweeps, sliced));
    TRY(allocate_entries(pool, sliced));
#pragma omp parallel for schedule(static) if (sliced->parts > 1)
    for (int part = 0; part < sliced->parts; part++)
        fill_part(m, *sliced, sweeps && shape.width == 1, part);
    TRY(split_border(pool, m, chosen, &sliced->border));
    return sweeps ? sliced_prepare_diagonal(pool, m, sliced) : NULL;
}

Error *sliced_create(Pool *pool, const Matrix *m, int components, SlicedUse use, Sliced *sliced) {
    return sliced_create_rows(pool, m, NULL, components, use, sliced);
}
