#include "fem/assembly/assemble.h"

#include "base/threads.h"
#include "sparse/matrix_build.h"

/* Relative to the largest entry of its row. */
static const double ROUNDING_ZERO = 1e-13;

typedef struct {
    const Grid *grid;
    const Space *test, *trial;
    FormKind kind;
    Pattern pattern;
    Form form;
    double *factors; /* of each cell, which several rows visit */
} Assembly;

/* Calls a function with the assembly's kind and dimension as constants. */
#define SPECIALIZE_DIM(function, kind, assembly, ...)                                              \
    ((assembly)->grid->mesh->dim == 2 ? function(kind, 2, assembly, __VA_ARGS__)                   \
                                      : function(kind, 3, assembly, __VA_ARGS__))
#define SPECIALIZE(function, assembly, ...)                                                        \
    switch ((assembly)->kind) {                                                                    \
    case FORM_MASS:                                                                                \
        SPECIALIZE_DIM(function, FORM_MASS, assembly, __VA_ARGS__);                                \
        break;                                                                                     \
    case FORM_STIFFNESS:                                                                           \
        SPECIALIZE_DIM(function, FORM_STIFFNESS, assembly, __VA_ARGS__);                           \
        break;                                                                                     \
    case FORM_DIVERGENCE:                                                                          \
        SPECIALIZE_DIM(function, FORM_DIVERGENCE, assembly, __VA_ARGS__);                          \
    }

INLINE size_t factor_count(FormKind kind, int dim) {
    return (size_t)form_terms(kind, dim) * form_width(kind, dim);
}

INLINE void measure_cells(FormKind kind, int dim, const Assembly *assembly, Range cells) {
    for (int32_t cell = cells.begin; cell < cells.end; cell++) {
        Simplex simplex = grid_simplex(assembly->grid, dim, cell);
        form_factors(kind, dim, &simplex, &assembly->factors[cell * factor_count(kind, dim)]);
    }
}

static Error *measure_part(void *context, int part, int parts) {
    const Assembly *assembly = context;
    SPECIALIZE(measure_cells, assembly, range_part(assembly->grid->mesh->cell_count, part, parts));
    return NULL;
}

INLINE void add_cell(FormKind kind, int dim, const Assembly *assembly, Visit visit, Row *row) {
    const int width = form_width(kind, dim), nodes = assembly->trial->element->nodes;
    double factor[FORM_FACTORS_MAX]; /* a copy, which stays in registers */
    for (size_t k = 0; k < factor_count(kind, dim); k++)
        factor[k] = assembly->factors[visit.cell * factor_count(kind, dim) + k];
    for (int j = 0; j < nodes; j++) {
        int32_t column = space_unknown(assembly->grid, assembly->trial, dim, visit.cell, j);
        if (column < 0)
            continue;
        double *entry = row_entry(row, column, width);
        for (int c = 0; c < width; c++)
            entry[c] += form_entry(kind, dim, &assembly->form, visit.local, j, factor, c);
    }
}

INLINE void sum_row(FormKind kind, int dim, const Assembly *assembly, int32_t index, Row *row) {
    Row held = *row; /* likewise */
    Visits visits = space_visits(assembly->grid, assembly->test, index);
    for (int32_t at = visits.begin; at < visits.end; at++)
        add_cell(kind, dim, assembly, space_visit(assembly->grid, assembly->test, dim, at), &held);
    row->count = held.count;
    if (assembly->pattern == PATTERN_NONZERO)
        row->noise = ROUNDING_ZERO;
}

static void fill_form_row(const void *context, int32_t index, Row *row) {
    const Assembly *assembly = context;
    SPECIALIZE(sum_row, assembly, index, row);
}

Error *assemble_form(Pool *pool, const Grid *grid, FormKind kind, const Space *test,
                     const Space *trial, Pattern pattern, Matrix *matrix) {
    SCRATCH(scratch);
    const Mesh *mesh = grid->mesh;
    Assembly assembly = {
        .grid = grid, .test = test, .trial = trial, .kind = kind, .pattern = pattern};
    TRY(form_create(kind, test->element, trial->element, &assembly.form));
    NEW(scratch, assembly.factors, mesh->cell_count * factor_count(kind, mesh->dim));
    TRY(threads_run(threads_parts(8 * (int64_t)mesh->cell_count), measure_part, &assembly));

    MatrixRecipe recipe = {.rows = halo_size(&test->halo),
                           .block_rows = 1,
                           .block_columns = form_width(kind, mesh->dim),
                           .columns = &trial->halo,
                           .fill = fill_form_row,
                           .context = &assembly};
    Matrix partial;
    TRY(matrix_build(pool, &recipe, &partial));
    return matrix_collect(pool, &test->halo, &partial, matrix);
}

/* For each local node of `to`, the basis functions of `from` that do not vanish there. */
typedef struct {
    const Grid *grid;
    const Space *to, *from;
    struct {
        int count, local[CELL_NODES_MAX];
        double value[CELL_NODES_MAX];
    } stencil[CELL_NODES_MAX];
} Interpolation;

static void fill_interpolation_row(const void *context, int32_t index, Row *row) {
    const Interpolation *self = context;
    const Grid *grid = self->grid;
    const int dim = grid->mesh->dim;
    Visit visit = space_visit(grid, self->to, dim, space_visits(grid, self->to, index).begin);
    for (int k = 0; k < self->stencil[visit.local].count; k++) {
        int32_t column =
            space_unknown(grid, self->from, dim, visit.cell, self->stencil[visit.local].local[k]);
        if (column >= 0)
            *row_entry(row, column, 1) = self->stencil[visit.local].value[k];
    }
}

Error *assemble_interpolation(Pool *pool, const Grid *grid, const Space *to, const Space *from,
                              Matrix *matrix) {
    Interpolation self = {.grid = grid, .to = to, .from = from};
    for (int i = 0; i < to->element->nodes; i++) {
        Basis basis;
        element_evaluate(from->element, to->element->position[i], to->element->position[i], &basis);
        for (int j = 0; j < from->element->nodes; j++)
            if (basis.value[j] != 0) {
                self.stencil[i].local[self.stencil[i].count] = j;
                self.stencil[i].value[self.stencil[i].count++] = basis.value[j];
            }
    }
    MatrixRecipe recipe = {.rows = to->halo.owned,
                           .block_rows = 1,
                           .block_columns = 1,
                           .columns = &from->halo,
                           .fill = fill_interpolation_row,
                           .context = &self};
    return matrix_build(pool, &recipe, matrix);
}
