/* A set of indices spread over ranks. Each rank owns one contiguous range of global indices.
 * Locally its own come first, then its ghosts: indices that it uses and another rank owns. */
#pragma once

#include "base/comm.h"

typedef struct {
    const Comm *comm;
    int32_t owned, ghosts;
    int64_t *first;       /* rank r owns the global indices first[r] .. first[r + 1] */
    int64_t *ghost_index; /* the global index of each ghost, ascending */
    int64_t *ghost_start; /* the ghosts that rank r owns: ghost_start[r] .. ghost_start[r + 1] */
    int64_t *send_start;  /* rank r has ghosts of send[send_start[r] .. send_start[r + 1]] */
    int32_t *send;
    void *buffer; /* HALO_ITEM_MAX bytes for each entry of `send` */
} Halo;

/* The largest item, in bytes, that a halo moves. */
enum { HALO_ITEM_MAX = 32 };

static inline int32_t halo_size(const Halo *halo) {
    return halo->owned + halo->ghosts;
}

static inline int64_t halo_global_size(const Halo *halo) {
    return halo->first[halo->comm->size];
}

static inline int64_t halo_global_index(const Halo *halo, int32_t local) {
    return local < halo->owned ? halo->first[halo->comm->rank] + local
                               : halo->ghost_index[local - halo->owned];
}

/* -1 if this rank neither owns the index nor has it as a ghost. */
int32_t halo_local_index(const Halo *halo, int64_t global);

/* Every function below is collective. A new halo copies what it needs of its arguments. */

/* `owned` indices here and no ghosts. */
Error *halo_create(Pool *pool, const Comm *comm, int32_t owned, Halo *halo);

/* The ownership of `like`, with ghosts for the `count` global indices in `wanted`. These may come
 * in any order, repeat, or be owned here. */
Error *halo_with_ghosts(Pool *pool, const Halo *like, const int64_t *wanted, int64_t count,
                        Halo *halo);

Error *halo_copy(Pool *pool, const Halo *from, Halo *halo);

/* Index i of `from` becomes 2i and 2i + 1, both locally and globally. */
Error *halo_doubled(Pool *pool, const Halo *from, Halo *halo);

/* The indices whose owner has `keep` set, in their old order. `new_index`, of halo_size(from)
 * entries, receives each one's local index in `halo`, or -1. */
Error *halo_subset(Pool *pool, const Halo *from, const bool *keep, int32_t *new_index, Halo *halo);

/* Owner to ghosts: fills `ghost_items` from the other ranks' `owned_items`. */
void halo_fetch(const Halo *halo, size_t item_size, const void *owned_items, void *ghost_items);

/* The same within one array of halo_size items. */
void halo_update(const Halo *halo, size_t item_size, void *items);

/* Ghosts to owner: combines each ghost's item, of `width` numbers, into its owner's. */
typedef enum { HALO_SUM, HALO_MAX } HaloCombine;
void halo_return(const Halo *halo, HaloCombine how, int width, double *ghost_items,
                 double *owned_items);

/* Both, within one array: combines all copies of each item and leaves the result in every copy. */
void halo_combine(const Halo *halo, HaloCombine how, int width, double *items);
