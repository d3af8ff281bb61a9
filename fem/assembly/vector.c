#include "fem/assembly/vector.h"

#include "base/threads.h"

enum { BATCH_CELLS = 4096 }; /* their vectors stay in the cache */

typedef struct {
    CellIntegral *integrate;
    const void *context;
    int32_t count, *cells;
    CellVector *vectors;
} Batch;

Error *nodal_vector_create(Pool *pool, const Spaces *spaces, NodalVector *vector) {
    const Grid *grid = &spaces->grid;
    NEW_ZERO(pool, vector->momentum, (size_t)halo_size(&grid->nodes.halo) * grid->mesh->dim);
    NEW_ZERO(pool, vector->continuity, halo_size(&spaces->pressure.halo));
    return NULL;
}

static Error *integrate_part(void *context, int part, int parts) {
    const Batch *batch = context;
    const Range range = range_part(batch->count, part, parts);
    for (int32_t at = range.begin; at < range.end; at++) {
        batch->vectors[at] = (CellVector){0};
        TRY(batch->integrate(batch->context, batch->cells[at], part, &batch->vectors[at]));
    }
    return NULL;
}

static void add_cell(const Spaces *spaces, int32_t cell, const CellVector *vector,
                     const NodalVector *sum) {
    const int dim = spaces->grid.mesh->dim;
    const int32_t *node = grid_cell_nodes(&spaces->grid, dim, cell);
    for (int i = 0; i < nodes_per_cell(dim); i++)
        for (int k = 0; k < dim; k++)
            sum->momentum[(size_t)node[i] * dim + k] += vector->momentum[k][i];
    for (int a = 0; a <= dim; a++)
        sum->continuity[space_unknown(&spaces->grid, &spaces->pressure, dim, cell, a)] +=
            vector->continuity[a];
}

static Error *add_batches(const Spaces *spaces, const bool *chosen, Batch *batch,
                          const NodalVector *sum) {
    const int32_t cells = spaces->grid.mesh->cell_count;
    for (int32_t cell = 0; cell < cells;) {
        for (batch->count = 0; cell < cells && batch->count < BATCH_CELLS; cell++)
            if (!chosen || chosen[cell])
                batch->cells[batch->count++] = cell;
        TRY(threads_run(threads_parts(256 * (int64_t)batch->count), integrate_part, batch));
        for (int32_t at = 0; at < batch->count; at++)
            add_cell(spaces, batch->cells[at], &batch->vectors[at], sum);
    }
    return NULL;
}

Error *assemble_vector(const Spaces *spaces, const bool *chosen, CellIntegral *integrate,
                       const void *context, const NodalVector *sum) {
    SCRATCH(scratch);
    Batch batch = {.integrate = integrate, .context = context};
    NEW(scratch, batch.cells, BATCH_CELLS);
    NEW(scratch, batch.vectors, BATCH_CELLS);
    return comm_agree(spaces->grid.mesh->comm, add_batches(spaces, chosen, &batch, sum));
}
