#include "fem/assembly/interpolation.h"

#include "sparse/matrix_build.h"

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
