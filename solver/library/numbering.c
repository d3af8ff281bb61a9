/* Orders the nodes breadth first, as Cuthill and McKee do, and the pressures beside their nodes. */
#include "solver/library/numbering.h"

#include <string.h>

#include "base/buckets.h"
#include "base/threads.h"

typedef struct {
    const Matrix *a;
    Numbering *numbering;
    int32_t *node_of_row;
    uint8_t *waiting; /* for each of the caller's nodes: its free components, until it is queued */
    int32_t count;
} Search;

static void enqueue(Search *search, int32_t node) {
    search->numbering->callers_node[search->count] = node;
    search->numbering->free[search->count++] = search->waiting[node];
    search->waiting[node] = 0;
}

/* One component's row has all of a node's neighbours, or as good as all. */
static void search_from(Search *search, int32_t seed) {
    const Matrix a = *search->a;
    const Numbering *numbering = search->numbering;
    int32_t next = search->count;
    for (enqueue(search, seed); next < search->count; next++) {
        int32_t i = numbering_row(numbering, next, __builtin_ctz(numbering->free[next]));
        for (int64_t e = a.start[i], end = a.start[i + 1]; e < end; e++)
            if (a.column[e] < a.rows && search->waiting[search->node_of_row[a.column[e]]])
                enqueue(search, search->node_of_row[a.column[e]]);
    }
}

/* The shortest row is likely to lie in a corner, from where the fronts stay narrow. */
static int32_t corner_row(const Matrix *a, const bool *given) {
    int32_t corner = -1;
    int64_t shortest = INT64_MAX;
    for (int32_t i = 0; i < a->rows; i++)
        if (!given[i] && a->start[i + 1] - a->start[i] < shortest) {
            shortest = a->start[i + 1] - a->start[i];
            corner = i;
        }
    return corner;
}

Error *numbering_of_velocities(Pool *pool, const Matrix *a, const bool *given, Layout layout,
                               Numbering *numbering) {
    SCRATCH(scratch);
    *numbering = (Numbering){.layout = layout};
    NEW(pool, numbering->callers_node, layout.nodes);
    NEW(pool, numbering->free, layout.nodes);
    Search search = {.a = a, .numbering = numbering};
    NEW(scratch, search.node_of_row, a->rows);
    NEW_ZERO(scratch, search.waiting, layout.nodes);
    for (int32_t node = 0; node < layout.nodes; node++)
        for (int c = 0; c < layout.width; c++) {
            search.node_of_row[layout_row(layout, node, c)] = node;
            search.waiting[node] |= !given[layout_row(layout, node, c)] << c;
        }

    int32_t corner = corner_row(a, given);
    if (corner >= 0)
        search_from(&search, search.node_of_row[corner]);
    for (int32_t node = 0; node < layout.nodes; node++)
        if (search.waiting[node])
            search_from(&search, node);
    return halo_create(pool, a->columns.comm, search.count, &numbering->nodes);
}

Error *numbering_unchanged(Pool *pool, const Comm *comm, int32_t count, Numbering *numbering) {
    *numbering = (Numbering){.layout = layout_interleaved(count, 1)};
    NEW(pool, numbering->callers_node, count);
    NEW(pool, numbering->free, count);
    memset(numbering->free, 1, count);
    for (int32_t i = 0; i < count; i++)
        numbering->callers_node[i] = i;
    return halo_create(pool, comm, count, &numbering->nodes);
}

Error *numbering_of_pressures(Pool *pool, const Matrix *b, const Numbering *velocities,
                              int together, Numbering *numbering) {
    SCRATCH(scratch);
    Place *places;
    Halo nodes;
    TRY(numbering_places(scratch, velocities, &b->columns, &places, &nodes));
    int32_t runs = b->rows / together, *first_node;
    NEW(scratch, first_node, runs);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(b)) > 1)
    for (int32_t run = 0; run < runs; run++) {
        uint32_t first = nodes.owned; /* which no ghost and no -1 is below */
        for (int64_t e = b->start[run * together]; e < b->start[(run + 1) * together]; e++) {
            uint32_t node = places[b->column[e]].node;
            first = node < first ? node : first;
        }
        first_node[run] = (int32_t)first;
    }
    Buckets sorted;
    TRY(buckets_create(scratch, first_node, runs, nodes.owned + 1, &sorted));
    TRY(numbering_unchanged(pool, b->columns.comm, b->rows, numbering));
    for (int32_t i = 0; i < b->rows; i++)
        numbering->callers_node[i] = sorted.item[i / together] * together + i % together;
    return NULL;
}

Error *numbering_copy(Pool *pool, const Numbering *from, Numbering *numbering) {
    *numbering = *from;
    NEW_COPY(pool, numbering->callers_node, from->callers_node, from->nodes.owned);
    NEW_COPY(pool, numbering->free, from->free, from->nodes.owned);
    return halo_copy(pool, &from->nodes, &numbering->nodes);
}

/* Turns the ghosts' nodes from their owners' local indices into ours. */
static Error *place_ghosts(Pool *pool, const Halo *owners, const Halo *columns, Place *ghosts,
                           Halo *nodes) {
    SCRATCH(scratch);
    int64_t *wanted, count = 0;
    NEW(scratch, wanted, columns->ghosts);
    for (int rank = 0; rank < columns->comm->size; rank++)
        for (int64_t g = columns->ghost_start[rank]; g < columns->ghost_start[rank + 1]; g++)
            if (ghosts[g].node >= 0)
                wanted[count++] = owners->first[rank] + ghosts[g].node;
    TRY(halo_with_ghosts(pool, owners, wanted, count, nodes));
    for (int32_t g = 0, k = 0; k < count; g++)
        if (ghosts[g].node >= 0)
            ghosts[g].node = halo_local_index(nodes, wanted[k++]);
    return NULL;
}

Error *numbering_places(Pool *pool, const Numbering *numbering, const Halo *columns, Place **places,
                        Halo *nodes) {
    Place *place;
    NEW(pool, place, halo_size(columns));
#pragma omp parallel for schedule(static) if (threads_parts(columns->owned) > 1)
    for (int32_t j = 0; j < columns->owned; j++)
        place[j] = (Place){.node = -1};
#pragma omp parallel for schedule(static) if (threads_parts(columns->owned) > 1)
    for (int32_t node = 0; node < numbering->nodes.owned; node++)
        for (int c = 0; c < numbering->layout.width; c++)
            if (numbering_row(numbering, node, c) >= 0)
                place[numbering_row(numbering, node, c)] = (Place){node, c, numbering->free[node]};
    halo_update(columns, sizeof *place, place);
    *places = place;
    return place_ghosts(pool, &numbering->nodes, columns, place + columns->owned, nodes);
}
