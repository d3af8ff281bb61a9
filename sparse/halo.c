/* Plans who sends which indices to whom, and moves items by that plan. */
#include "sparse/halo.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/threads.h"

static int64_t send_count(const Halo *halo) {
    return halo->send_start[halo->comm->size];
}

static bool owns(const Halo *halo, int64_t global) {
    const int64_t *range = &halo->first[halo->comm->rank];
    return global >= range[0] && global < range[1];
}

static int compare_indices(const void *a, const void *b) {
    int64_t x = *(const int64_t *)a, y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

int32_t halo_local_index(const Halo *halo, int64_t global) {
    if (owns(halo, global))
        return (int32_t)(global - halo->first[halo->comm->rank]);
    const int64_t *found =
        bsearch(&global, halo->ghost_index, halo->ghosts, sizeof global, compare_indices);
    return found ? halo->owned + (int32_t)(found - halo->ghost_index) : -1;
}

/* With the ownership and the ghosts set, tells each owner which of its indices are wanted. */
static Error *plan_exchange(Pool *pool, Halo *halo) {
    SCRATCH(scratch);
    const Comm *comm = halo->comm;
    NEW_ZERO(pool, halo->ghost_start, comm->size + 1);
    for (int32_t ghost = 0, rank = 0; ghost < halo->ghosts; ghost++) {
        while (halo->ghost_index[ghost] >= halo->first[rank + 1])
            rank++;
        halo->ghost_start[rank + 1]++;
    }
    offsets_from_sizes(halo->ghost_start, comm->size);

    Parcels wanted;
    TRY(comm_deliver(scratch, comm, sizeof(int64_t),
                     (Parcels){halo->ghost_index, halo->ghost_start}, &wanted));
    NEW_COPY(pool, halo->send_start, wanted.start, comm->size + 1);
    NEW(pool, halo->send, send_count(halo));
    const int64_t *index = wanted.items;
    for (int64_t k = 0; k < send_count(halo); k++)
        halo->send[k] = (int32_t)(index[k] - halo->first[comm->rank]);
    REQUIRE_MEMORY(halo->buffer = pool_alloc(pool, send_count(halo), HALO_ITEM_MAX));
    return NULL;
}

Error *halo_create(Pool *pool, const Comm *comm, int32_t owned, Halo *halo) {
    *halo = (Halo){.comm = comm, .owned = owned};
    NEW(pool, halo->first, comm->size + 1);
    int64_t count = owned;
    comm_gather_all(comm, &count, sizeof count, halo->first + 1);
    offsets_from_sizes(halo->first, comm->size);

    /* One array of zeros stands for all that is empty. */
    NEW_ZERO(pool, halo->ghost_start, comm->size + 1);
    halo->send_start = halo->ghost_index = halo->ghost_start;
    halo->buffer = halo->send = (void *)halo->ghost_start;
    return NULL;
}

Error *halo_with_ghosts(Pool *pool, const Halo *like, const int64_t *wanted, int64_t count,
                        Halo *halo) {
    SCRATCH(scratch);
    int64_t *foreign, found = 0, distinct = 0;
    NEW(scratch, foreign, count);
    for (int64_t k = 0; k < count; k++)
        if (!owns(like, wanted[k]))
            foreign[found++] = wanted[k];
    qsort(foreign, found, sizeof *foreign, compare_indices);
    for (int64_t k = 0; k < found; k++)
        if (k == 0 || foreign[k] != foreign[distinct - 1])
            foreign[distinct++] = foreign[k];

    Halo made = {.comm = like->comm, .owned = like->owned, .ghosts = (int32_t)distinct};
    NEW_COPY(pool, made.first, like->first, like->comm->size + 1);
    NEW_COPY(pool, made.ghost_index, foreign, distinct);
    TRY(plan_exchange(pool, &made));
    *halo = made;
    return NULL;
}

Error *halo_copy(Pool *pool, const Halo *from, Halo *halo) {
    int ranks = from->comm->size;
    Halo made = *from;
    NEW_COPY(pool, made.first, from->first, ranks + 1);
    NEW_COPY(pool, made.ghost_index, from->ghost_index, from->ghosts);
    NEW_COPY(pool, made.ghost_start, from->ghost_start, ranks + 1);
    NEW_COPY(pool, made.send_start, from->send_start, ranks + 1);
    NEW_COPY(pool, made.send, from->send, send_count(from));
    REQUIRE_MEMORY(made.buffer = pool_alloc(pool, send_count(from), HALO_ITEM_MAX));
    *halo = made;
    return NULL;
}

Error *halo_doubled(Pool *pool, const Halo *from, Halo *halo) {
    SCRATCH(scratch);
    Halo owners;
    int64_t *ghosts, count = 2 * (int64_t)from->ghosts;
    TRY(halo_create(scratch, from->comm, 2 * from->owned, &owners));
    NEW(scratch, ghosts, count);
    for (int64_t g = 0; g < count; g++)
        ghosts[g] = 2 * from->ghost_index[g / 2] + g % 2;
    return halo_with_ghosts(pool, &owners, ghosts, count, halo);
}

Error *halo_subset(Pool *pool, const Halo *from, const bool *keep, int32_t *new_index, Halo *halo) {
    SCRATCH(scratch);
    int32_t kept = 0;
    for (int32_t i = 0; i < from->owned; i++) {
        new_index[i] = keep[i] ? kept : -1;
        kept += keep[i];
    }
    Halo owners;
    TRY(halo_create(scratch, from->comm, kept, &owners));
    halo_update(from, sizeof *new_index, new_index);

    int64_t *ghosts, count = 0;
    NEW(scratch, ghosts, from->ghosts);
    for (int rank = 0; rank < from->comm->size; rank++)
        for (int64_t g = from->ghost_start[rank]; g < from->ghost_start[rank + 1]; g++) {
            int32_t *index = &new_index[from->owned + g];
            if (*index < 0)
                continue;
            ghosts[count] = owners.first[rank] + *index;
            *index = kept + (int32_t)count++;
        }
    return halo_with_ghosts(pool, &owners, ghosts, count, halo);
}

void halo_fetch(const Halo *halo, size_t item_size, const void *owned_items, void *ghost_items) {
    if (send_count(halo) == 0 && halo->ghosts == 0)
        return;
    for (int64_t k = 0; k < send_count(halo); k++)
        memcpy((char *)halo->buffer + k * item_size,
               (const char *)owned_items + halo->send[k] * item_size, item_size);
    comm_exchange(halo->comm, item_size, (Parcels){halo->buffer, halo->send_start},
                  (Parcels){ghost_items, halo->ghost_start});
}

void halo_update(const Halo *halo, size_t item_size, void *items) {
    halo_fetch(halo, item_size, items, (char *)items + halo->owned * item_size);
}

void halo_return(const Halo *halo, HaloCombine how, int width, double *ghost_items,
                 double *owned_items) {
    comm_exchange(halo->comm, width * sizeof(double), (Parcels){ghost_items, halo->ghost_start},
                  (Parcels){halo->buffer, halo->send_start});
    const double *copies = halo->buffer;
    for (int64_t k = 0; k < send_count(halo); k++)
        for (int c = 0; c < width; c++) {
            double *item = &owned_items[(size_t)halo->send[k] * width + c];
            double copy = copies[k * width + c];
            *item = how == HALO_SUM ? *item + copy : fmax(*item, copy);
        }
}

void halo_combine(const Halo *halo, HaloCombine how, int width, double *items) {
    halo_return(halo, how, width, items + (size_t)halo->owned * width, items);
    halo_update(halo, width * sizeof *items, items);
}
