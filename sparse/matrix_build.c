/* Builds a matrix by rows. Each thread builds a range of rows in a buffer of its own, and the
 * buffers are then joined. That visits each row once, where counting first would visit it twice. */
#include "sparse/matrix_build.h"

#include <math.h>
#include <string.h>

#include "base/threads.h"

/* Enough rows to foresee the size of the rest. */
enum { FIRST_ENTRIES = 16384 };

typedef struct {
    int32_t *column;
    double *value;
    int64_t count, capacity;
} Entries;

typedef struct {
    const MatrixRecipe *draft, *recipe;
    int width;
    Pool *buffers;
    int64_t *start; /* counts from the start of each part until the parts are joined */
    Entries *parts;
} Build;

INLINE void add_entries(PackedRow from, Row *to, BlockShape shape) {
    Row row = *to; /* a local copy stays in registers */
    for (int64_t e = 0; e < from.count; e++) {
        double *restrict entry = row_entry(&row, from.column[e], shape.width);
        for (int k = 0; k < shape.width; k++)
            entry[k] += from.value[e * shape.width + k];
    }
    to->count = row.count;
}

void row_add(const Matrix *m, int32_t i, Row *row) {
    CALL_WITH_SHAPE(block_shape(m->block_rows, m->block_columns, 1), add_entries, matrix_row(m, i),
                    row);
}

/* Makes room for `needed` entries, and for the rest if the rows go on as they began. */
static Error *grow(const Build *build, Entries *entries, int64_t needed, double fraction_done) {
    double growth = fmin(1.3 / fraction_done, 4096);
    Entries larger = {.count = entries->count, .capacity = (int64_t)(growth * (double)needed)};
    NEW(build->buffers, larger.column, larger.capacity);
    NEW(build->buffers, larger.value, larger.capacity * build->width);
    if (entries->count) {
        memcpy(larger.column, entries->column, entries->count * sizeof(int32_t));
        memcpy(larger.value, entries->value, entries->count * build->width * sizeof(double));
    }
    pool_free(build->buffers, entries->column);
    pool_free(build->buffers, entries->value);
    *entries = larger;
    return NULL;
}

/* Appends the row to `entries`, and leaves its values zero. Inlined with a constant width. */
INLINE void move_row(Row row, int width, Entries *entries) {
    double largest = 0;
    for (int32_t k = 0; row.noise > 0 && k < row.count; k++)
        for (int c = 0; c < width; c++) {
            double size = fabs(row.value[(size_t)row.column[k] * width + c]);
            largest = size > largest ? size : largest;
        }
    double floor = row.noise > 0 ? row.noise * largest : -1;

    Entries to = *entries;
    for (int32_t k = 0; k < row.count; k++) {
        double *value = &row.value[(size_t)row.column[k] * width];
        bool matters = false;
        for (int c = 0; c < width; c++) {
            matters |= !(fabs(value[c]) <= floor);
            to.value[to.count * width + c] = value[c];
            value[c] = 0;
        }
        to.column[to.count] = row.column[k];
        to.count += matters;
    }
    entries->count = to.count;
}

static void append_row(const Row *row, int width, Entries *entries) {
    if (width == 1)
        move_row(*row, 1, entries);
    else if (width == 2)
        move_row(*row, 2, entries);
    else if (width == 3)
        move_row(*row, 3, entries);
    else if (width == 4)
        move_row(*row, 4, entries);
    else
        move_row(*row, 9, entries);
}

static int width_of(const MatrixRecipe *recipe) {
    return recipe->block_rows * recipe->block_columns;
}

static Error *row_create(Pool *pool, const MatrixRecipe *recipe, Row *row) {
    const size_t columns = halo_size(recipe->columns);
    NEW(pool, row->column, columns + 1);
    NEW_ZERO(pool, row->last_row, columns);
    NEW_ZERO(pool, row->value, columns * width_of(recipe));
    return NULL;
}

static void fill_row(const MatrixRecipe *recipe, int32_t i, Row *row) {
    row->index = i;
    row->count = 0;
    recipe->fill(recipe->context, i, row);
}

typedef struct {
    Row row;
    Entries latest;
} Draft;

static Error *draft_row(Pool *pool, const MatrixRecipe *recipe, int32_t i, Draft *draft,
                        PackedRow *packed) {
    Entries *latest = &draft->latest;
    fill_row(recipe, i, &draft->row);
    RESERVE(pool, latest->column, draft->row.count);
    RESERVE(pool, latest->value, (size_t)draft->row.count * width_of(recipe));
    latest->count = 0;
    append_row(&draft->row, width_of(recipe), latest);
    *packed = (PackedRow){(int32_t)latest->count, latest->column, latest->value};
    return NULL;
}

static Error *build_part(void *context, int part, int parts) {
    SCRATCH(scratch);
    const Build *build = context;
    const MatrixRecipe *recipe = build->recipe;
    Row row = {0};
    Draft draft = {0};
    TRY(row_create(scratch, recipe, &row));
    if (build->draft)
        TRY(row_create(scratch, build->draft, &draft.row));

    Entries entries = {0};
    TRY(grow(build, &entries, FIRST_ENTRIES, 1));
    Range rows = range_part(recipe->rows, part, parts);
    for (int32_t i = rows.begin; i < rows.end; i++) {
        if (build->draft)
            TRY(draft_row(scratch, build->draft, i, &draft, &row.draft));
        fill_row(recipe, i, &row);
        if (entries.count + row.count > entries.capacity)
            TRY(grow(build, &entries, entries.count + row.count,
                     (i + 1.0 - rows.begin) / (rows.end - rows.begin)));
        append_row(&row, build->width, &entries);
        build->start[i + 1] = entries.count;
    }
    build->parts[part] = entries;
    return NULL;
}

static Error *join_parts(Pool *pool, const Build *build, int parts, Matrix *matrix) {
    int64_t offset[THREADS_MAX + 1] = {0};
    for (int part = 0; part < parts; part++)
        offset[part + 1] = offset[part] + build->parts[part].count;
    NEW(pool, matrix->column, offset[parts]);
    NEW(pool, matrix->value, offset[parts] * build->width);
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++) {
        const Entries *entries = &build->parts[part];
        memcpy(matrix->column + offset[part], entries->column, entries->count * sizeof(int32_t));
        pool_free(build->buffers, entries->column);
        memcpy(matrix->value + offset[part] * build->width, entries->value,
               entries->count * build->width * sizeof(double));
        pool_free(build->buffers, entries->value);
        Range rows = range_part(matrix->rows, part, parts);
        for (int32_t i = rows.begin; i < rows.end; i++)
            matrix->start[i + 1] += offset[part];
    }
    return NULL;
}

Error *matrix_build_from(Pool *pool, const MatrixRecipe *draft, const MatrixRecipe *recipe,
                         Matrix *matrix) {
    SCRATCH(scratch);
    Matrix made = {.rows = recipe->rows,
                   .block_rows = recipe->block_rows,
                   .block_columns = recipe->block_columns};
    assert(width_of(recipe) <= 4 || width_of(recipe) == BLOCK_WIDTH_MAX);
    TRY(halo_copy(pool, recipe->columns, &made.columns));
    NEW(pool, made.start, made.rows + 1);
    made.start[0] = 0;

    int parts = threads_parts(128 * (int64_t)made.rows);
    Build build = {draft, recipe, matrix_width(&made), scratch, made.start, NULL};
    NEW(scratch, build.parts, parts);
    TRY(threads_run(parts, build_part, &build));
    TRY(join_parts(pool, &build, parts, &made));
    *matrix = made;
    return NULL;
}

Error *matrix_build(Pool *pool, const MatrixRecipe *recipe, Matrix *matrix) {
    return matrix_build_from(pool, NULL, recipe, matrix);
}
