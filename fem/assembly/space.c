#include "fem/assembly/space.h"

#include "base/threads.h"

/* On the nodes that `allowed` has set, or on all if it is NULL. */
static Error *continuous_space(Pool *pool, const Grid *grid, Family family, const bool *allowed,
                               Space *space) {
    SCRATCH(scratch);
    const Nodes *nodes = &grid->nodes;
    const int32_t count = halo_size(&nodes->halo), *start = grid->around.start;
    const bool with_edges = family != FAMILY_P1;
    space->element = element_of(family, grid->mesh->dim);

    bool *keep;
    NEW(scratch, keep, count);
#pragma omp parallel for if (threads_parts(count) > 1)
    for (int32_t n = 0; n < nodes->halo.owned; n++)
        keep[n] = (with_edges | (nodes->ends[n][0] == nodes->ends[n][1])) &
                  (start[n] < start[n + 1]) & (!allowed || allowed[n]);
    NEW(pool, space->index, count);
    TRY(halo_subset(pool, &nodes->halo, keep, space->index, &space->halo));

    NEW(pool, space->node, halo_size(&space->halo));
#pragma omp parallel for if (threads_parts(count) > 1)
    for (int32_t n = 0; n < count; n++)
        if (space->index[n] >= 0)
            space->node[space->index[n]] = n;
    return NULL;
}

static Error *discontinuous_space(Pool *pool, const Mesh *mesh, Family family, Space *space) {
    *space = (Space){0};
    space->element = element_of(family, mesh->dim);
    return halo_create(pool, mesh->comm, mesh->cell_count * space->element->nodes, &space->halo);
}

Error *spaces_create(Pool *pool, ElementPair pair, const bool *free, Spaces *spaces) {
    const Grid *grid = &spaces->grid;
    TRY(continuous_space(pool, grid, pair.velocity, free, &spaces->velocity));
    TRY(continuous_space(pool, grid, FAMILY_P1, NULL, &spaces->vertex));
    if (!pair.continuous_pressure)
        return discontinuous_space(pool, grid->mesh, pair.pressure, &spaces->pressure);
    spaces->pressure = spaces->vertex;
    return NULL;
}

Error *spaces_free_nodes(Pool *pool, const Spaces *spaces, bool **free) {
    const int32_t count = spaces->grid.nodes.halo.owned;
    NEW(pool, *free, count);
    for (int32_t n = 0; n < count; n++)
        (*free)[n] = spaces->velocity.index[n] >= 0;
    return NULL;
}
