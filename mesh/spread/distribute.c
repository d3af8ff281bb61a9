/* Scatters a mesh over the ranks, and then orders each share for its threads. */
#include "mesh/spread/distribute.h"

#include <assert.h>

#include "base/threads.h"
#include "mesh/allocate.h"
#include "mesh/check/valid.h"
#include "mesh/reorder.h"
#include "mesh/spread/partition.h"
#include "mesh/spread/scatter.h"

/* A longer border between threads costs next to nothing, so a coarse graph will do. */
enum { CLUSTERS_PER_THREAD = 128 };

static Error *order_for_threads(Pool *pool, const Mesh *mesh, Mesh *ordered) {
    SCRATCH(scratch);
    Partition partition;
    int32_t *new_index;
    TRY(mesh_partition(scratch, mesh, threads_count(), CLUSTERS_PER_THREAD, &partition));
    NEW(scratch, new_index, mesh->vertex_count);
#pragma omp parallel for if (mesh->vertex_count > MESH_THREADED_ITEMS)
    for (int32_t v = 0; v < mesh->vertex_count; v++)
        new_index[partition.vertices[v]] = v;

    TRY(mesh_allocate_like(pool, mesh, mesh->vertex_count, mesh->cell_count, ordered));
    TRY(mesh_select(pool, mesh, partition.vertices, new_index, partition.cells, ordered));
#pragma omp parallel for if (mesh->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < mesh->cell_count; c++)
        mesh_turn_cell(ordered, c);
    assert(mesh_is_valid(ordered));
    return NULL;
}

Error *mesh_distribute(Pool *pool, const Comm *comm, const Mesh *whole, Mesh *share) {
    SCRATCH(scratch);
    Mesh unordered;
    if (comm->size > 1) {
        TRY(mesh_scatter(scratch, comm, whole, &unordered));
    } else {
        TRY(mesh_check_size(whole->dim, whole->cell_count));
        unordered = *whole;
        unordered.comm = comm;
    }
    return order_for_threads(pool, &unordered, share);
}
