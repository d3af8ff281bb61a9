/* Each edge belongs to its lower vertex, which numbers its edges as the cells first show them. */
#include "mesh/nodes.h"

#include "base/buckets.h"
#include "base/threads.h"
#include "mesh/derive.h"
#include "mesh/ownership.h"

/* A "side" is one edge of one cell: side e of cell c has the index c * edges_per_cell + e. */
typedef struct {
    const Mesh *mesh;
    Buckets sides;        /* by their lower vertex */
    int32_t *lower;       /* the lower vertex of each side */
    int32_t *upper;       /* the upper one; then how far the side's node is after the lower one's */
    int32_t *vertex_node; /* counted within each part at first */
    int32_t part_first[THREADS_MAX + 1];
} Numbering;

static int edges_per_cell(int dim) {
    return nodes_per_cell(dim) - dim - 1;
}

static void list_sides(Numbering *numbering) {
    const Mesh *mesh = numbering->mesh;
    const int edges = edges_per_cell(mesh->dim);
#pragma omp parallel for if (mesh->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        const int32_t *vertex = mesh_cell(mesh, c);
        for (int e = 0; e < edges; e++) {
            int32_t a = vertex[CELL_EDGES[e][0]], b = vertex[CELL_EDGES[e][1]];
            numbering->lower[c * edges + e] = a < b ? a : b;
            numbering->upper[c * edges + e] = a < b ? b : a;
        }
    }
}

static Error *number_part(void *context, int part, int parts) {
    SCRATCH(scratch);
    Numbering *numbering = context;
    const Buckets sides = numbering->sides;
    int32_t *upper = numbering->upper, vertices = numbering->mesh->vertex_count;
    Range range = range_part(vertices, part, parts);
    int32_t *latest_edge_to; /* the node of the last edge that ended in each vertex */
    NEW_ZERO(scratch, latest_edge_to, vertices - range.begin);

    int32_t next = 0;
    for (int32_t v = range.begin; v < range.end; v++) {
        int32_t own = numbering->vertex_node[v] = next++;
        for (int32_t at = sides.start[v], end = sides.start[v + 1]; at < end; at++) {
            int32_t side = sides.item[at], *edge = &latest_edge_to[upper[side] - range.begin];
            int32_t is_new = *edge <= own;
            *edge += is_new * (next - *edge); /* a branch here could not be predicted */
            next += is_new;
            upper[side] = *edge - own;
        }
    }
    numbering->part_first[part + 1] = next;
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

static void place_edges(const Numbering *numbering, Nodes *nodes) {
    const Mesh *mesh = numbering->mesh;
    const int corners = mesh->dim + 1, edges = edges_per_cell(mesh->dim);
#pragma omp parallel for if (mesh->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        const int32_t *vertex = mesh_cell(mesh, c);
        int32_t *of_cell = &nodes->of_cell[(size_t)c * (corners + edges)];
        for (int k = 0; k < corners; k++)
            of_cell[k] = numbering->vertex_node[vertex[k]];
        for (int e = 0; e < edges; e++) {
            int32_t lower = numbering->lower[c * edges + e];
            int32_t upper = vertex[CELL_EDGES[e][0]] - lower + vertex[CELL_EDGES[e][1]];
            int32_t node = numbering->vertex_node[lower] + numbering->upper[c * edges + e];
            of_cell[corners + e] = node;
            /* Every cell around the edge writes the same. */
#pragma omp atomic write
            nodes->ends[node][0] = lower;
#pragma omp atomic write
            nodes->ends[node][1] = upper;
        }
    }
}

static Error *number_locally(Pool *pool, const Mesh *mesh, Nodes *nodes, int32_t *count) {
    SCRATCH(scratch);
    int32_t sides = mesh->cell_count * edges_per_cell(mesh->dim);
    Numbering numbering = {.mesh = mesh};
    NEW(scratch, numbering.lower, sides);
    NEW(scratch, numbering.upper, sides);
    NEW(scratch, numbering.vertex_node, mesh->vertex_count);
    list_sides(&numbering);
    TRY(buckets_create(scratch, numbering.lower, sides, mesh->vertex_count, &numbering.sides));

    int parts = threads_parts(sides);
    TRY(threads_run(parts, number_part, &numbering));
    for (int part = 0; part < parts; part++)
        numbering.part_first[part + 1] += numbering.part_first[part];
    *count = numbering.part_first[parts];

    NEW(pool, nodes->ends, *count);
    NEW(pool, nodes->of_cell, (size_t)mesh->cell_count * nodes_per_cell(mesh->dim));
    place_vertices(&numbering, parts, nodes);
    place_edges(&numbering, nodes);
    return NULL;
}

Error *nodes_create(Pool *pool, const Mesh *mesh, Nodes *nodes) {
    int32_t count = 0;
    TRY(comm_agree(mesh->comm, mesh_check_size(mesh->dim, mesh->cell_count)));
    TRY(number_locally(pool, mesh, nodes, &count));
    if (!mesh->vertex_shared)
        return halo_create(pool, mesh->comm, count, &nodes->halo);
    return nodes_settle_ownership(pool, mesh, count, nodes);
}
