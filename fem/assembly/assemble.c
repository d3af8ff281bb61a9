#include "fem/assembly/assemble.h"

#include <assert.h>

#include "base/threads.h"
#include "fem/element/quadrature.h"
#include "sparse/matrix_build.h"

/* Relative to the largest entry of its row. */
static const double ROUNDING_ZERO = 1e-13;

/* Where a cell's element matrix comes from. */
typedef enum { FROM_TABLES, FROM_CURVED_FORM, FROM_INTEGRATOR } Origin;

typedef struct {
    const Grid *grid;
    FormRecipe recipe;
    uint8_t *origin; /* of each cell */
    Form form;
    double *factors; /* of each cell, which several rows visit */
    Rule tests, trials;
    ElementCache cache;
} Assembly;

/* Calls a function with the assembly's kind and dimension as constants. */
#define SPECIALIZE_DIM(function, kind, assembly, ...)                                              \
    ((assembly)->grid->mesh->dim == 2 ? function(kind, 2, assembly, __VA_ARGS__)                   \
                                      : function(kind, 3, assembly, __VA_ARGS__))
#define SPECIALIZE(function, assembly, ...)                                                        \
    switch ((assembly)->recipe.kind) {                                                             \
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

static double weight_of(const Assembly *assembly, int32_t cell) {
    return assembly->recipe.cell_weight ? assembly->recipe.cell_weight[cell] : 1;
}

INLINE void measure_cells(FormKind kind, int dim, const Assembly *assembly, Range cells) {
    for (int32_t cell = cells.begin; cell < cells.end; cell++) {
        if (assembly->origin[cell] != FROM_TABLES)
            continue;
        Simplex simplex = grid_simplex(assembly->grid, dim, cell);
        simplex.measure *= weight_of(assembly, cell);
        form_factors(kind, dim, &simplex, &assembly->factors[cell * factor_count(kind, dim)]);
    }
}

static Error *measure_part(void *context, int part, int parts) {
    const Assembly *assembly = context;
    SPECIALIZE(measure_cells, assembly, range_part(assembly->grid->mesh->cell_count, part, parts));
    return NULL;
}

INLINE void integrate_curved(FormKind kind, int dim, const Assembly *assembly, int32_t cell,
                             ElementRow *rows) {
    const CellMap map = cell_map(assembly->grid->mesh, cell, assembly->grid->length);
    const int count = assembly->recipe.test->element->nodes;
    for (int s = 0; s < assembly->trials.count; s++) {
        const Sample *at = &assembly->trials.samples[s];
        const double *test = assembly->tests.samples[s].basis.value;
        const Simplex tangent = cell_map_tangent(&map, at->point);
        const double weight = weight_of(assembly, cell) * at->weight * tangent.measure;
        Shapes trial;
        shapes_at(dim, &at->basis, &tangent, &trial);
        if (kind == FORM_MASS)
            add_mass(dim, weight, test, count, trial.value, rows);
        else if (kind == FORM_STIFFNESS)
            add_stiffness(dim, weight, &trial, count, rows);
        else
            add_divergence(dim, weight, test, count, &trial, rows);
    }
}

static void integrate_cell(const void *context, int32_t cell, ElementRow *rows) {
    const Assembly *assembly = context;
    const Integrator *integrator = &assembly->recipe.integrator;
    if (assembly->origin[cell] == FROM_INTEGRATOR)
        integrator->integrate(integrator->context, cell, rows);
    else
        SPECIALIZE(integrate_curved, assembly, cell, rows);
}

INLINE void add_from_tables(FormKind kind, int dim, const Assembly *assembly, Visit visit,
                            Row *row) {
    const Space *trial = assembly->recipe.trial;
    const int width = form_width(kind, dim), nodes = trial->element->nodes;
    double factor[FORM_FACTORS_MAX]; /* a copy, which stays in registers */
    for (size_t k = 0; k < factor_count(kind, dim); k++)
        factor[k] = assembly->factors[visit.cell * factor_count(kind, dim) + k];
    for (int j = 0; j < nodes; j++) {
        int32_t column = space_unknown(assembly->grid, trial, dim, visit.cell, j);
        if (column < 0)
            continue;
        double *entry = row_entry(row, column, width);
        for (int c = 0; c < width; c++)
            entry[c] += form_entry(kind, dim, &assembly->form, visit.local, j, factor, c);
    }
}

INLINE void add_from_cache(int width, int dim, const Assembly *assembly, Visit visit, Row *row) {
    const Space *trial = assembly->recipe.trial;
    const ElementRow *rows = element_cache_get(&assembly->cache, visit.cell) + visit.local * width;
    for (int j = 0; j < trial->element->nodes; j++) {
        int32_t column = space_unknown(assembly->grid, trial, dim, visit.cell, j);
        if (column < 0)
            continue;
        double *entry = row_entry(row, column, width);
        for (int c = 0; c < width; c++)
            entry[c] += rows[c][j];
    }
}

INLINE void sum_form_row(FormKind kind, int dim, const Assembly *assembly, int32_t index,
                         Row *row) {
    const Space *test = assembly->recipe.test;
    Row held = *row; /* likewise */
    Visits visits = space_visits(assembly->grid, test, index);
    for (int32_t at = visits.begin; at < visits.end; at++) {
        const Visit visit = space_visit(assembly->grid, test, dim, at);
        if (assembly->origin[visit.cell] == FROM_TABLES)
            add_from_tables(kind, dim, assembly, visit, &held);
        else
            add_from_cache(form_width(kind, dim), dim, assembly, visit, &held);
    }
    row->count = held.count;
    if (assembly->recipe.pattern == PATTERN_NONZERO)
        row->noise = ROUNDING_ZERO;
}

static void fill_form_row(const void *context, int32_t index, Row *row) {
    const Assembly *assembly = context;
    SPECIALIZE(sum_form_row, assembly, index, row);
}

static void fill_block_row(const void *context, int32_t index, Row *row) {
    const Assembly *assembly = context;
    const int dim = assembly->grid->mesh->dim;
    Visits visits = space_visits(assembly->grid, assembly->recipe.test, index);
    for (int32_t at = visits.begin; at < visits.end; at++) {
        const Visit visit = grid_visit(assembly->grid, dim, at);
        if (assembly->origin[visit.cell] != FROM_INTEGRATOR)
            continue;
        if (dim == 2)
            add_from_cache(4, 2, assembly, visit, row);
        else
            add_from_cache(9, 3, assembly, visit, row);
    }
    row->noise = ROUNDING_ZERO;
}

/* Sets each cell's origin, and makes the cache if any needs it. */
static Error *plan_cells(Pool *pool, int width, Assembly *assembly) {
    const Mesh *mesh = assembly->grid->mesh;
    const Integrator *integrator = &assembly->recipe.integrator;
    bool any = false;
    NEW(pool, assembly->origin, mesh->cell_count);
#pragma omp parallel for reduction(|| : any) if (threads_parts(mesh->cell_count) > 1)
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        Origin origin = mesh_cell_bend(mesh, cell) ? FROM_CURVED_FORM : FROM_TABLES;
        if (integrator->takes && integrator->takes(integrator->context, cell))
            origin = FROM_INTEGRATOR;
        assembly->origin[cell] = origin;
        any = any || origin != FROM_TABLES;
    }
    assembly->cache = (ElementCache){.integrate = integrate_cell,
                                     .context = assembly,
                                     .rows = assembly->recipe.test->element->nodes * width};
    return any ? element_cache_reserve(pool, mesh->cell_count, &assembly->cache) : NULL;
}

static Error *sum_rows(Pool *pool, const Assembly *assembly, int block_rows, int block_columns,
                       RowFunction *fill, Matrix *matrix) {
    const Halo *rows = &assembly->recipe.test->halo;
    MatrixRecipe recipe = {.rows = halo_size(rows),
                           .block_rows = block_rows,
                           .block_columns = block_columns,
                           .columns = &assembly->recipe.trial->halo,
                           .fill = fill,
                           .context = assembly};
    Matrix partial;
    TRY(matrix_build(pool, &recipe, &partial));
    return matrix_collect(pool, rows, &partial, matrix);
}

Error *assemble_form(Pool *pool, const Grid *grid, FormRecipe recipe, Matrix *matrix) {
    assert(recipe.kind != FORM_STIFFNESS || recipe.test->element == recipe.trial->element);
    SCRATCH(scratch);
    const Mesh *mesh = grid->mesh;
    const int width = form_width(recipe.kind, mesh->dim);
    Assembly assembly = {.grid = grid, .recipe = recipe};
    TRY(plan_cells(scratch, width, &assembly));
    TRY(form_create(recipe.kind, recipe.test->element, recipe.trial->element, &assembly.form));
    TRY(rule_create(scratch, recipe.trial->element, DEGREE_MAX, &assembly.trials));
    TRY(rule_for_element(scratch, &assembly.trials, recipe.test->element, &assembly.tests));
    NEW(scratch, assembly.factors, mesh->cell_count * factor_count(recipe.kind, mesh->dim));
    TRY(threads_run(threads_parts(8 * (int64_t)mesh->cell_count), measure_part, &assembly));
    return sum_rows(pool, &assembly, 1, width, fill_form_row, matrix);
}

Error *assemble_blocks(Pool *pool, const Grid *grid, const Space *space, Integrator integrator,
                       Matrix *matrix) {
    SCRATCH(scratch);
    const int dim = grid->mesh->dim;
    Assembly assembly = {.grid = grid,
                         .recipe = {.test = space, .trial = space, .integrator = integrator}};
    TRY(plan_cells(scratch, dim * dim, &assembly));
    return sum_rows(pool, &assembly, dim, dim, fill_block_row, matrix);
}
