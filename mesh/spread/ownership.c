/* Gives each node that several ranks have one owner.
 *
 * A rank does not know who else has its nodes. So it sends a claim for each node that may be
 * shared to a referee, a rank that follows from the node's vertex ids alone. The referee sees all
 * claims to the node, names its owner, and later passes the owner's global index on. */
#include "mesh/spread/ownership.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

typedef struct {
    int64_t low, high; /* vertex ids */
} NodeKey;

typedef struct {
    NodeKey key;
    int64_t arrival;
    int rank;
} NodeClaim;

typedef struct {
    const Comm *comm;
    Parcels sent, heard; /* keys */
    int32_t *node;       /* of each claim sent */
    int64_t *winner;     /* for each claim heard, the owner's claim to the same node */
} NodeClaims;

static bool may_be_shared(const Mesh *mesh, const int32_t ends[2]) {
    return mesh->vertex_shared[ends[0]] && mesh->vertex_shared[ends[1]];
}

static NodeKey key_of(const Mesh *mesh, const int32_t ends[2]) {
    int64_t a = mesh->vertex_id[ends[0]], b = mesh->vertex_id[ends[1]];
    return a < b ? (NodeKey){a, b} : (NodeKey){b, a};
}

static int referee_of(const Comm *comm, NodeKey key) {
    return (int)(hash_mix((uint64_t)key.low) % (uint64_t)comm->size);
}

static Error *send_claims(Pool *pool, const Mesh *mesh, const int32_t *ends, int32_t count,
                          NodeClaims *claims) {
    const Comm *comm = mesh->comm;
    int64_t *start; /* shifted by one place until the claims are filled in */
    NEW_ZERO(pool, start, comm->size + 2);
    for (int32_t n = 0; n < count; n++)
        if (may_be_shared(mesh, &ends[2 * (size_t)n]))
            start[referee_of(comm, key_of(mesh, &ends[2 * (size_t)n])) + 2]++;
    for (int r = 0; r < comm->size; r++)
        start[r + 2] += start[r + 1];

    NodeKey *keys;
    NEW(pool, keys, start[comm->size + 1]);
    NEW(pool, claims->node, start[comm->size + 1]);
    for (int32_t n = 0; n < count; n++) {
        if (!may_be_shared(mesh, &ends[2 * (size_t)n]))
            continue;
        NodeKey key = key_of(mesh, &ends[2 * (size_t)n]);
        int64_t at = start[referee_of(comm, key) + 1]++;
        keys[at] = key;
        claims->node[at] = n;
    }
    claims->sent = (Parcels){keys, start};
    return comm_deliver(pool, comm, sizeof *keys, claims->sent, &claims->heard);
}

static int compare_claims(const void *left, const void *right) {
    const NodeClaim *a = left, *b = right;
    if (a->key.low != b->key.low)
        return a->key.low < b->key.low ? -1 : 1;
    if (a->key.high != b->key.high)
        return a->key.high < b->key.high ? -1 : 1;
    return a->rank - b->rank;
}

/* The whole border between two ranks goes to one of them, which keeps it smooth for relaxation
 * and aggregation. Each rank wins about half of its borders. */
static bool higher_rank_wins(int lower, int higher) {
    return (lower + higher) % 2 == 0;
}

static Error *judge_claims(Pool *pool, NodeClaims *claims) {
    SCRATCH(scratch);
    const NodeKey *keys = claims->heard.items;
    const int64_t *start = claims->heard.start, count = start[claims->comm->size];
    NodeClaim *sorted;
    NEW(scratch, sorted, count);
    NEW(pool, claims->winner, count);
    for (int r = 0; r < claims->comm->size; r++)
        for (int64_t i = start[r]; i < start[r + 1]; i++)
            sorted[i] = (NodeClaim){keys[i], i, r};
    qsort(sorted, (size_t)count, sizeof *sorted, compare_claims);

    for (int64_t first = 0, end = 0; first < count; first = end) {
        const NodeClaim *best = &sorted[first];
        while (++end < count && !memcmp(&sorted[end].key, &best->key, sizeof best->key))
            if (higher_rank_wins(best->rank, sorted[end].rank))
                best = &sorted[end];
        for (int64_t i = first; i < end; i++)
            claims->winner[sorted[i].arrival] = best->arrival;
    }
    return NULL;
}

/* Replaces the value of each claim sent with that of the node's owner. */
static Error *take_owners_values(const NodeClaims *claims, int64_t *values) {
    SCRATCH(scratch);
    int64_t *offered, *chosen, *start = claims->heard.start, count = start[claims->comm->size];
    NEW(scratch, offered, count);
    NEW(scratch, chosen, count);
    Parcels mine = {values, claims->sent.start};
    comm_exchange(claims->comm, sizeof *values, mine, (Parcels){offered, start});
    for (int64_t i = 0; i < count; i++)
        chosen[i] = offered[claims->winner[i]];
    comm_exchange(claims->comm, sizeof *values, (Parcels){chosen, start}, mine);
    return NULL;
}

/* `new_index` arrives as zeros. */
static Error *build_halo(Pool *pool, const NodeClaims *claims, int32_t count, int32_t *new_index,
                         Halo *halo) {
    SCRATCH(scratch);
    const Comm *comm = claims->comm;
    int64_t *values, sent = claims->sent.start[comm->size];
    NEW(scratch, values, sent);
    for (int64_t i = 0; i < sent; i++)
        values[i] = comm->rank;
    TRY(take_owners_values(claims, values));
    for (int64_t i = 0; i < sent; i++)
        new_index[claims->node[i]] = values[i] == comm->rank ? 0 : -1;

    int32_t owned = 0;
    for (int32_t n = 0; n < count; n++)
        if (new_index[n] == 0)
            new_index[n] = owned++;
    Halo without_ghosts;
    TRY(halo_create(scratch, comm, owned, &without_ghosts));

    for (int64_t i = 0; i < sent; i++)
        values[i] = without_ghosts.first[comm->rank] + new_index[claims->node[i]];
    TRY(take_owners_values(claims, values));
    TRY(halo_with_ghosts(pool, &without_ghosts, values, sent, halo));
    for (int64_t i = 0; i < sent; i++)
        new_index[claims->node[i]] = halo_local_index(halo, values[i]);
    return NULL;
}

Error *ownership_settle(Pool *pool, const Mesh *mesh, const int32_t *ends, int32_t count,
                        int32_t *new_index, Halo *halo) {
    SCRATCH(scratch);
    NodeClaims claims = {.comm = mesh->comm};
    memset(new_index, 0, count * sizeof *new_index);
    TRY(send_claims(scratch, mesh, ends, count, &claims));
    TRY(judge_claims(scratch, &claims));
    return build_halo(pool, &claims, count, new_index, halo);
}
