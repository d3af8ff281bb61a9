/* Numbers the vertices and edges of a mesh as nodes.
 *
 * Each edge belongs to its lower vertex. A thread takes a range of vertices, chains the places in
 * `of_cell` that stand for their edges, and numbers the edges as it walks each vertex's chain. The
 * links live in `of_cell` itself, as fresh memory would cost more than all the rest. */
#include "mesh/nodes.h"

#include <string.h>

#include "base/threads.h"
#include "mesh/allocate.h"
#include "mesh/spread/ownership.h"

/* The vertices fall into as many ranges, or zones, as a word has bits. A block of cells is large
 * enough that its word costs nothing, and small enough to lie in few zones. */
enum { ZONES = 64, BLOCK_CELLS = 128 };

enum { CHAIN_END = -1 };

typedef struct {
    const Mesh *mesh;
    int32_t *of_cell;     /* for an edge: a link; then how far its node is after its vertex's */
    int32_t *vertex_node; /* the head of the chain; then the node, counted within the part */
    int zone_shift;       /* from a vertex to its zone */
    uint64_t *zones;      /* a bit for each zone in which a block of cells has a vertex */
    int32_t part_first[THREADS_MAX + 1];
} Numbering;

static int32_t block_count(const Mesh *mesh) {
    return (mesh->cell_count + BLOCK_CELLS - 1) / BLOCK_CELLS;
}

static Range cells_of_block(const Mesh *mesh, int32_t block) {
    int32_t end = (block + 1) * BLOCK_CELLS;
    return (Range){block * BLOCK_CELLS, end < mesh->cell_count ? end : mesh->cell_count};
}

/* Lets each thread skip the cells that are far from its vertices. */
static void mark_zones(Numbering *numbering) {
    const Mesh *mesh = numbering->mesh;
    while (mesh->vertex_count >> numbering->zone_shift >= ZONES)
        numbering->zone_shift++;
#pragma omp parallel for if (mesh->cell_count > MESH_THREADED_ITEMS)
    for (int32_t block = 0; block < block_count(mesh); block++) {
        Range cells = cells_of_block(mesh, block);
        uint64_t zones = 0;
        for (const int32_t *v = mesh_cell(mesh, cells.begin); v < mesh_cell(mesh, cells.end); v++)
            zones |= UINT64_C(1) << (*v >> numbering->zone_shift);
        numbering->zones[block] = zones;
    }
}

static inline int32_t lower_end(const int32_t *vertex, int edge) {
    int32_t a = vertex[CELL_EDGES[edge][0]], b = vertex[CELL_EDGES[edge][1]];
    return a < b ? a : b;
}

static inline int32_t other_end(const int32_t *vertex, int edge, int32_t end) {
    return vertex[CELL_EDGES[edge][0]] - end + vertex[CELL_EDGES[edge][1]];
}

/* The functions that take `dim` are called with a constant, so that their loops unroll. */
static inline void chain_edges(const Numbering *numbering, int dim, Range range) {
    const Mesh *mesh = numbering->mesh;
    const int corners = dim + 1, per_cell = nodes_per_cell(dim), shift = numbering->zone_shift;
    int32_t *head = numbering->vertex_node, *link = numbering->of_cell;
    uint64_t zones = 0;
    for (int32_t v = range.begin; v < range.end; v++) {
        head[v] = CHAIN_END;
        zones |= UINT64_C(1) << (v >> shift);
    }
    for (int32_t block = 0; block < block_count(mesh); block++) {
        Range cells = numbering->zones[block] & zones ? cells_of_block(mesh, block) : (Range){0};
        for (int32_t c = cells.begin; c < cells.end; c++)
            for (int k = corners; k < per_cell; k++) {
                int32_t lower = lower_end(&mesh->cells[c * corners], k - corners);
                if (lower >= range.begin && lower < range.end) {
                    link[c * per_cell + k] = head[lower];
                    head[lower] = c * per_cell + k;
                }
            }
    }
}

/* `latest` holds the node of the last edge that ended in each vertex from range.begin on. Returns
 * how many nodes the range has. */
static inline int32_t walk_chains(const Numbering *numbering, int dim, Range range,
                                  int32_t *latest) {
    const int corners = dim + 1, per_cell = nodes_per_cell(dim);
    int32_t next = 0, *of_cell = numbering->of_cell;
    for (int32_t v = range.begin; v < range.end; v++) {
        int32_t at = numbering->vertex_node[v], own = numbering->vertex_node[v] = next++;
        while (at != CHAIN_END) {
            const int32_t *vertex = &numbering->mesh->cells[at / per_cell * corners];
            int32_t *node = &latest[other_end(vertex, at % per_cell - corners, v) - range.begin];
            int32_t is_new = *node <= own, link = of_cell[at];
            *node += is_new * (next - *node); /* a branch here could not be predicted */
            next += is_new;
            of_cell[at] = *node - own;
            at = link;
        }
    }
    return next;
}

static Error *number_part(void *context, int part, int parts) {
    SCRATCH(scratch);
    Numbering *numbering = context;
    Range range = range_part(numbering->mesh->vertex_count, part, parts);
    int32_t *latest;
    NEW_ZERO(scratch, latest, numbering->mesh->vertex_count - range.begin);
    if (numbering->mesh->dim == 2) {
        chain_edges(numbering, 2, range);
        numbering->part_first[part + 1] = walk_chains(numbering, 2, range, latest);
    } else {
        chain_edges(numbering, 3, range);
        numbering->part_first[part + 1] = walk_chains(numbering, 3, range, latest);
    }
    return NULL;
}

static void place_vertices(Numbering *numbering, int parts, Nodes *nodes) {
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(numbering->mesh->vertex_count, part, parts);
        for (int32_t v = range.begin; v < range.end; v++) {
            int32_t node = numbering->vertex_node[v] += numbering->part_first[part];
            nodes->ends[node][0] = nodes->ends[node][1] = v;
        }
    }
}

static inline void place_cell(const Numbering *numbering, int dim, int32_t cell, Nodes *nodes) {
    const int corners = dim + 1, per_cell = nodes_per_cell(dim);
    const int32_t *vertex = &numbering->mesh->cells[cell * corners];
    int32_t *of_cell = &nodes->of_cell[cell * per_cell];
    for (int k = 0; k < corners; k++)
        of_cell[k] = numbering->vertex_node[vertex[k]];
    for (int k = corners; k < per_cell; k++) {
        int32_t lower = lower_end(vertex, k - corners);
        int32_t *ends = nodes->ends[of_cell[k] += numbering->vertex_node[lower]];
        /* Every cell around the edge writes the same. */
        __atomic_store_n(&ends[0], lower, __ATOMIC_RELAXED);
        __atomic_store_n(&ends[1], other_end(vertex, k - corners, lower), __ATOMIC_RELAXED);
    }
}

static Error *number_locally(Pool *pool, const Mesh *mesh, Nodes *nodes, int32_t *count) {
    SCRATCH(scratch);
    int32_t entries = mesh->cell_count * nodes_per_cell(mesh->dim);
    NEW(pool, nodes->of_cell, entries);
    Numbering numbering = {.mesh = mesh, .of_cell = nodes->of_cell};
    NEW(scratch, numbering.vertex_node, mesh->vertex_count);
    NEW(scratch, numbering.zones, block_count(mesh));
    mark_zones(&numbering);

    int parts = threads_parts(entries);
    TRY(threads_run(parts, number_part, &numbering));
    for (int part = 0; part < parts; part++)
        numbering.part_first[part + 1] += numbering.part_first[part];
    *count = numbering.part_first[parts];

    NEW(pool, nodes->ends, *count);
    place_vertices(&numbering, parts, nodes);
#pragma omp parallel for if (parts > 1)
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        if (mesh->dim == 2)
            place_cell(&numbering, 2, c, nodes);
        else
            place_cell(&numbering, 3, c, nodes);
    }
    return NULL;
}

static Error *renumber(Pool *pool, const Mesh *mesh, const int32_t *new_index, Nodes *nodes) {
    int32_t(*ends)[2], count = halo_size(&nodes->halo);
    NEW(pool, ends, count);
#pragma omp parallel for if (count > MESH_THREADED_ITEMS)
    for (int32_t n = 0; n < count; n++)
        memcpy(ends[new_index[n]], nodes->ends[n], sizeof *ends);
    pool_free(pool, nodes->ends);
    nodes->ends = ends;

    int32_t entries = mesh->cell_count * nodes_per_cell(mesh->dim);
#pragma omp parallel for if (count > MESH_THREADED_ITEMS)
    for (int32_t i = 0; i < entries; i++)
        nodes->of_cell[i] = new_index[nodes->of_cell[i]];
    return NULL;
}

static Error *join_ranks(Pool *pool, const Mesh *mesh, int32_t count, Nodes *nodes) {
    if (!mesh->vertex_shared)
        return halo_create(pool, mesh->comm, count, &nodes->halo);
    SCRATCH(scratch);
    int32_t *new_index;
    NEW(scratch, new_index, count);
    TRY(ownership_settle(pool, mesh, nodes->ends[0], count, new_index, &nodes->halo));
    return renumber(pool, mesh, new_index, nodes);
}

static Error *find_offsets(Pool *pool, const Mesh *mesh, Nodes *nodes) {
    const int corners = mesh->dim + 1, per_cell = nodes_per_cell(mesh->dim);
    NEW_ZERO(pool, nodes->offset, halo_size(&nodes->halo));
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        const Bend *bend = mesh_cell_bend(mesh, c);
        for (int k = corners; bend && k < per_cell; k++)
            nodes->offset[nodes->of_cell[c * per_cell + k]] = bend->offset[k - corners];
    }
    return NULL;
}

Error *nodes_create(Pool *pool, const Mesh *mesh, Nodes *nodes) {
    int32_t count = 0;
    *nodes = (Nodes){0};
    TRY(comm_agree(mesh->comm, mesh_check_size(mesh->dim, mesh->cell_count)));
    TRY(number_locally(pool, mesh, nodes, &count));
    TRY(join_ranks(pool, mesh, count, nodes));
    return mesh->cell_bend ? find_offsets(pool, mesh, nodes) : NULL;
}
