/* Rank 0 partitions the whole mesh, and cuts out and sends one share at a time. */
#include "mesh/spread/scatter.h"

#include <string.h>

#include "mesh/allocate.h"
#include "mesh/curved/true_shape.h"
#include "mesh/reorder.h"
#include "mesh/spread/partition.h"
#include "mesh/spread/smooth_borders.h"

/* Borders between ranks cost messages in every iteration, so they are worth a fine graph. */
enum { CLUSTERS_PER_RANK = 512 };

/* Every rank gets a copy, in `pool`, of what `source` holds on rank 0. */
static Error *broadcast_copy(Pool *pool, const Comm *comm, const void *source, size_t bytes,
                             void **copy) {
    REQUIRE_MEMORY(*copy = pool_copy(pool, comm->rank == 0 ? source : NULL, bytes, 1));
    comm_broadcast(comm, 0, *copy, bytes);
    return NULL;
}

static Error *broadcast_name(Pool *pool, const Comm *comm, const char **name) {
    void *copy;
    size_t bytes = comm->rank == 0 ? strlen(*name) + 1 : 0;
    comm_broadcast(comm, 0, &bytes, sizeof bytes);
    TRY(broadcast_copy(pool, comm, *name, bytes, &copy));
    *name = copy;
    return NULL;
}

static Error *broadcast_regions(Pool *pool, Mesh *share) {
    void *copy;
    size_t bytes = share->region_count * sizeof(Region);
    TRY(broadcast_copy(pool, share->comm, share->regions, bytes, &copy));
    share->regions = copy;
    for (int r = 0; r < share->region_count; r++)
        TRY(broadcast_name(pool, share->comm, &share->regions[r].name));
    return NULL;
}

/* `boundary` arrives with the counts on every rank, and the pointers of rank 0. */
static Error *broadcast_boundary(Pool *pool, const Comm *comm, Boundary *boundary) {
    void *copy;
    TRY(broadcast_copy(pool, comm, boundary->groups, boundary->group_count * sizeof(Group), &copy));
    boundary->groups = copy;
    for (int g = 0; g < boundary->group_count; g++)
        TRY(broadcast_name(pool, comm, &boundary->groups[g].name));
    size_t starts = (size_t)boundary->label_count + 1;
    TRY(broadcast_copy(pool, comm, boundary->label_start, starts * sizeof(int32_t), &copy));
    boundary->label_start = copy;
    size_t members = (size_t)boundary->label_start[boundary->label_count];
    TRY(broadcast_copy(pool, comm, boundary->label_groups, members * sizeof(int32_t), &copy));
    boundary->label_groups = copy;
    return NULL;
}

/* Rank 0 sends, and `rank` receives. */
static void transfer(const Comm *comm, int rank, void *items, size_t count, size_t size) {
    if (comm->rank == 0)
        comm_send(comm, rank, items, count * size);
    else
        comm_receive(comm, 0, items, count * size);
}

#define TRANSFER(items, count) transfer(share->comm, rank, (items), (count), sizeof *(items))

static void transfer_arrays(Mesh *share, int rank) {
    const size_t vertices = share->vertex_count, cells = share->cell_count, dim = share->dim;
    TRANSFER(share->coordinates, vertices * dim);
    TRANSFER(share->vertex_id, vertices);
    TRANSFER(share->vertex_shared, vertices);
    TRANSFER(share->cells, cells * (dim + 1));
    TRANSFER(share->face_label, cells * (dim + 1));
    TRANSFER(share->cell_piece, cells);
    if (share->cell_region)
        TRANSFER(share->cell_region, cells);
    const TrueShape *shape = share->shape;
    if (shape) {
        TRANSFER(shape->parts, shape->map_count);
        TRANSFER(shape->values, (size_t)shape->map_count * map_size(&shape->layout));
        TRANSFER(shape->cell_place, cells);
        TRANSFER(shape->places, shape->place_count);
        TRANSFER(share->cell_bend, cells);
        TRANSFER(share->bends, shape->bend_count);
    }
}

/* What a rank must know to make room for its share. */
typedef struct {
    int32_t vertex_count, cell_count;
    TrueShape shape; /* of order 0 if the mesh is straight */
} Sizes;

static Error *receive_share(Pool *pool, Mesh *share) {
    Sizes sizes;
    comm_receive(share->comm, 0, &sizes, sizeof sizes);
    share->vertex_count = sizes.vertex_count;
    share->cell_count = sizes.cell_count;
    TRY(mesh_allocate(pool, share));
    if (sizes.shape.layout.order > 0)
        TRY(shape_allocate(pool, &sizes.shape, share));
    transfer_arrays(share, share->comm->rank);
    return NULL;
}

typedef struct {
    const Mesh *whole;
    Buckets cells;                    /* of each rank */
    int32_t *vertices, *vertex_start; /* of each rank */
    bool *shared;                     /* for each vertex of the whole mesh */
    int32_t *new_index;
} Deal;

static Error *list_cells(Pool *pool, const Mesh *whole, int ranks, Buckets *cells) {
    SCRATCH(scratch);
    Partition partition;
    int32_t *rank_of;
    TRY(mesh_partition(scratch, whole, ranks, CLUSTERS_PER_RANK, &partition));
    NEW(scratch, rank_of, whole->cell_count);
    for (int rank = 0; rank < ranks; rank++)
        for (int32_t at = partition.cell_start[rank]; at < partition.cell_start[rank + 1]; at++)
            rank_of[partition.cells[at]] = rank;
    TRY(mesh_smooth_borders(whole, ranks, rank_of));
    return buckets_create(pool, rank_of, whole->cell_count, ranks, cells);
}

static Error *list_vertices(Pool *pool, int ranks, Deal *deal) {
    SCRATCH(scratch);
    const Mesh *whole = deal->whole;
    const int32_t *cell_start = deal->cells.start;
    int32_t count = 0, *last_seen; /* one more than the last rank that has each vertex */
    NEW_ZERO(scratch, last_seen, whole->vertex_count);
    NEW(pool, deal->shared, whole->vertex_count);
    NEW_ZERO(pool, deal->vertex_start, ranks + 1);
    for (int rank = 0; rank < ranks; rank++) {
        size_t corners = (size_t)(cell_start[rank + 1] - cell_start[rank]) * (whole->dim + 1);
        RESERVE(pool, deal->vertices, count + corners);
        for (int32_t at = cell_start[rank]; at < cell_start[rank + 1]; at++)
            for (int k = 0; k <= whole->dim; k++) {
                int32_t vertex = mesh_cell(whole, deal->cells.item[at])[k];
                if (last_seen[vertex] == rank + 1)
                    continue;
                deal->shared[vertex] = last_seen[vertex] > 0;
                last_seen[vertex] = rank + 1;
                deal->vertices[count++] = vertex;
            }
        deal->vertex_start[rank + 1] = count;
    }
    return NULL;
}

/* `share` arrives with all but its counts and arrays. */
static Error *cut_share(Pool *pool, const Deal *deal, int rank, Mesh *share) {
    const int32_t *cell_start = deal->cells.start;
    const int32_t *vertices = &deal->vertices[deal->vertex_start[rank]];
    share->vertex_count = deal->vertex_start[rank + 1] - deal->vertex_start[rank];
    share->cell_count = cell_start[rank + 1] - cell_start[rank];
    TRY(mesh_allocate(pool, share));
    for (int32_t v = 0; v < share->vertex_count; v++)
        deal->new_index[vertices[v]] = v;
    TRY(mesh_select(pool, deal->whole, vertices, deal->new_index,
                    &deal->cells.item[cell_start[rank]], share));
    for (int32_t v = 0; v < share->vertex_count; v++)
        share->vertex_shared[v] = deal->shared[vertices[v]];
    return NULL;
}

static Error *send_share(const Deal *deal, int rank, Mesh share) {
    SCRATCH(scratch);
    TRY(cut_share(scratch, deal, rank, &share));
    Sizes sizes = {.vertex_count = share.vertex_count, .cell_count = share.cell_count};
    if (share.shape)
        sizes.shape = *share.shape;
    comm_send(share.comm, rank, &sizes, sizeof sizes);
    transfer_arrays(&share, rank);
    return NULL;
}

static Error *deal_shares(Pool *pool, const Mesh *whole, Mesh *share) {
    SCRATCH(scratch);
    int ranks = share->comm->size;
    Deal deal = {.whole = whole};
    TRY(list_cells(scratch, whole, ranks, &deal.cells));
    TRY(list_vertices(scratch, ranks, &deal));
    NEW(scratch, deal.new_index, whole->vertex_count);
    for (int rank = 1; rank < ranks; rank++)
        TRY(send_share(&deal, rank, *share));
    return cut_share(pool, &deal, 0, share);
}

Error *mesh_scatter(Pool *pool, const Comm *comm, const Mesh *whole, Mesh *share) {
    *share = comm->rank == 0 ? *whole : (Mesh){0};
    comm_broadcast(comm, 0, share, sizeof *share); /* every pointer in it is replaced below */
    share->comm = comm;
    TRY(mesh_check_size(share->dim, share->cell_count));
    TRY(broadcast_boundary(pool, comm, &share->boundary));
    TRY(broadcast_regions(pool, share));
    return comm->rank == 0 ? deal_shares(pool, whole, share) : receive_share(pool, share);
}
