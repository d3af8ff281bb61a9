#include "fem/condensation/condense.h"

#include <string.h>

#include "base/threads.h"
#include "fem/assembly/assemble.h"
#include "fem/assembly/operators.h"
#include "fem/condensation/macro_cell.h"
#include "sparse/matrix_build.h"
#include "sparse/matrix_combine.h"

typedef double Pair[2];

typedef struct {
    Spaces spaces; /* of the unsplit mesh */
    const Spaces *split;
    MacroTables tables;

    /* Workspace, as reduce and expand cannot fail. */
    Pair *velocities; /* at each unknown, ghosts too */
    Pair *loads;      /* at each outer node of each cell */
} Condenser;

static bool worth_threads(const Condenser *self) {
    return threads_parts(64 * (int64_t)self->spaces.grid.mesh->cell_count) > 1;
}

/* The full system's unknown at the same node as one of the small system. */
static size_t full_unknown(const Condenser *self, int32_t unknown) {
    return self->split->velocity.index[self->spaces.velocity.node[unknown]];
}

/* The full system's unknowns at the inner nodes of a macro cell, which are all free and owned. */
static void inner_unknowns(const Condenser *self, int32_t cell, size_t unknown[INNER]) {
    const Spaces *split = self->split;
    unknown[0] = space_unknown(&split->grid, &split->velocity, 2, 3 * cell, 2);
    for (int child = 0; child < 3; child++)
        unknown[1 + child] = space_unknown(&split->grid, &split->velocity, 2, 3 * cell + child, 5);
}

static size_t first_pressure(const Condenser *self, int32_t cell) {
    return 2 * (size_t)self->split->velocity.halo.owned + (size_t)cell * MACRO_PRESSURES;
}

static void read_interior(const Condenser *self, int32_t cell, const size_t inner[INNER],
                          const double *full, MacroVector *local) {
    for (int i = 0; i < INNER; i++)
        memcpy(local->u[OUTER + i], &full[2 * inner[i]], sizeof(Pair));
    memcpy(local->p, &full[first_pressure(self, cell)], sizeof local->p);
}

/* Sets the cell's loads, and returns the right-hand side of its one continuity equation. */
static double reduce_cell(const Condenser *self, int32_t cell, const double *rhs) {
    const Simplex simplex = grid_simplex(&self->spaces.grid, 2, cell);
    size_t inner[INNER];
    MacroVector local, x = {0};
    inner_unknowns(self, cell, inner);
    read_interior(self, cell, inner, rhs, &local);
    macro_solve_interior(&self->tables, &simplex, &local, &x);
    macro_outer_product(&self->tables, &simplex, &x, &self->loads[(size_t)cell * OUTER]);

    double sum = 0;
    for (int q = 0; q < MACRO_PRESSURES; q++)
        sum += local.p[q];
    for (int j = 0; j < OUTER; j++)
        if (space_unknown(&self->spaces.grid, &self->spaces.velocity, 2, cell, j) >= 0)
            return sum;
    return 0; /* for an empty row, not rounding noise */
}

static void reduce(const void *source, const double *rhs, double *small_rhs) {
    const Condenser *self = source;
    const Grid *grid = &self->spaces.grid;
    const Space *space = &self->spaces.velocity;
    const size_t owned = space->halo.owned;
#pragma omp parallel for if (worth_threads(self))
    for (int32_t cell = 0; cell < grid->mesh->cell_count; cell++)
        small_rhs[2 * owned + cell] = reduce_cell(self, cell, rhs);

#pragma omp parallel for if (worth_threads(self))
    for (int32_t i = 0; i < halo_size(&space->halo); i++) {
        const bool is_owned = i < space->halo.owned;
        double *sum = is_owned ? &small_rhs[2 * (size_t)i] : self->velocities[i];
        for (int c = 0; c < 2; c++)
            sum[c] = is_owned ? rhs[2 * full_unknown(self, i) + c] : 0;
        Visits visits = space_visits(grid, space, i);
        for (int32_t at = visits.begin; at < visits.end; at++)
            for (int c = 0; c < 2; c++)
                sum[c] -= self->loads[grid->around.item[at]][c];
    }
    halo_return(&space->halo, HALO_SUM, 2, (double *)(self->velocities + owned), small_rhs);
}

static void expand_cell(const Condenser *self, int32_t cell, const double *rhs,
                        double mean_pressure, double *x) {
    const Grid *grid = &self->spaces.grid;
    const Simplex simplex = grid_simplex(grid, 2, cell);
    size_t inner[INNER];
    MacroVector local_rhs, local;
    inner_unknowns(self, cell, inner);
    read_interior(self, cell, inner, rhs, &local_rhs);
    for (int j = 0; j < OUTER; j++) {
        int32_t unknown = space_unknown(grid, &self->spaces.velocity, 2, cell, j);
        for (int c = 0; c < 2; c++)
            local.u[j][c] = unknown < 0 ? 0 : self->velocities[unknown][c];
    }
    macro_solve_interior(&self->tables, &simplex, &local_rhs, &local);
    for (int i = 0; i < INNER; i++)
        memcpy(&x[2 * inner[i]], local.u[OUTER + i], sizeof(Pair));
    for (int q = 0; q < MACRO_PRESSURES; q++)
        x[first_pressure(self, cell) + q] = mean_pressure + local.p[q];
}

static void expand(const void *source, const double *rhs, const double *small_x, double *x) {
    const Condenser *self = source;
    const Halo *halo = &self->spaces.velocity.halo;
#pragma omp parallel for if (worth_threads(self))
    for (int32_t i = 0; i < halo->owned; i++)
        for (int c = 0; c < 2; c++)
            x[2 * full_unknown(self, i) + c] = self->velocities[i][c] = small_x[2 * (size_t)i + c];
    halo_update(halo, sizeof(Pair), self->velocities);
#pragma omp parallel for if (worth_threads(self))
    for (int32_t cell = 0; cell < self->spaces.grid.mesh->cell_count; cell++)
        expand_cell(self, cell, rhs, small_x[2 * (size_t)halo->owned + cell], x);
}

typedef struct {
    const Condenser *self;
    MacroStiffness *cells;
} Stiffness;

static void fill_stiffness_row(const void *context, int32_t index, Row *row) {
    const Stiffness *stiffness = context;
    const Grid *grid = &stiffness->self->spaces.grid;
    const Space *space = &stiffness->self->spaces.velocity;
    Row held = *row; /* a copy, which stays in registers */
    Visits visits = space_visits(grid, space, index);
    for (int32_t at = visits.begin; at < visits.end; at++) {
        Visit visit = grid_visit(grid, 2, at);
        for (int j = 0; j < OUTER; j++) {
            int32_t unknown = space_unknown(grid, space, 2, visit.cell, j);
            if (unknown < 0)
                continue;
            double *block = row_entry(&held, unknown, 4);
            for (int c = 0; c < 2; c++) {
                Pair entries;
                macro_stiffness_entries(&stiffness->self->tables, &stiffness->cells[visit.cell],
                                        visit.local, c, j, entries);
                block[2 * c] += entries[0];
                block[2 * c + 1] += entries[1];
            }
        }
    }
    row->count = held.count;
}

static Error *assemble_a(Pool *pool, const Condenser *self, Saddle *k) {
    SCRATCH(scratch);
    const Grid *grid = &self->spaces.grid;
    Stiffness stiffness = {.self = self};
    NEW(scratch, stiffness.cells, grid->mesh->cell_count);
#pragma omp parallel for if (worth_threads(self))
    for (int32_t cell = 0; cell < grid->mesh->cell_count; cell++) {
        Simplex simplex = grid_simplex(grid, 2, cell);
        macro_stiffness(&self->tables, &simplex, &stiffness.cells[cell]);
    }

    const Halo *halo = &self->spaces.velocity.halo;
    MatrixRecipe recipe = {halo_size(halo), 2, 2, halo, fill_stiffness_row, &stiffness};
    Matrix partial;
    TRY(matrix_build(pool, &recipe, &partial));
    TRY(matrix_collect(pool, halo, &partial, &k->coupling));
    return matrix_split_diagonal(pool, &k->coupling, &k->a);
}

static Error *number_outer_unknowns(Pool *pool, Condenser *self) {
    SCRATCH(scratch);
    bool *free;
    TRY(spaces_free_nodes(scratch, self->split, &free));
    TRY(grid_unsplit(pool, &self->split->grid, &self->spaces.grid));
    return spaces_create(pool, (ElementPair){FAMILY_P2, FAMILY_P0, false}, free, &self->spaces);
}

Error *condense_system(const void *source, Pool *pool, Condensation *condensation) {
    Condenser *self;
    NEW_ZERO(pool, self, 1);
    self->split = ((const OperatorSource *)source)->spaces;
    TRY(macro_tables_create(&self->tables));
    TRY(number_outer_unknowns(pool, self));
    NEW(pool, self->velocities, halo_size(&self->spaces.velocity.halo));
    NEW(pool, self->loads, (size_t)self->spaces.grid.mesh->cell_count * OUTER);

    Saddle k = {0};
    TRY(assemble_a(pool, self, &k));
    const FormRecipe divergence = {&self->spaces.pressure, &self->spaces.velocity, FORM_DIVERGENCE,
                                   .pattern = PATTERN_FULL};
    TRY(assemble_form(pool, &self->spaces.grid, divergence, &k.b));
    *condensation = (Condensation){
        .system = {.dim = 2,
                   .discontinuous_pressure = true,
                   .k = k,
                   .continuity_weight = 1,
                   .assemble = assemble_operator},
        .reduce = reduce,
        .expand = expand,
        .source = self,
    };
    return operator_source(pool, &self->spaces, NULL, &condensation->system.source);
}
