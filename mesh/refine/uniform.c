/* Refinement of every cell alike: quadrisection, and the barycentric split. */
#include "mesh/refine/uniform.h"

#include <assert.h>
#include <string.h>

#include "mesh/allocate.h"
#include "mesh/check/valid.h"
#include "mesh/curved/inherit.h"
#include "mesh/nodes.h"
#include "mesh/reorder.h"

enum { CHILDREN_MAX = 8 };

const int *refine_child_nodes(int dim, int child) {
    static const int TRIANGLES[4][3] = {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}};
    static const int TETRAHEDRA[8][4] = {{0, 4, 6, 7}, {4, 1, 5, 8}, {6, 5, 2, 9}, {7, 8, 9, 3},
                                         {4, 9, 5, 6}, {4, 9, 6, 7}, {4, 9, 7, 8}, {4, 9, 8, 5}};
    return dim == 2 ? TRIANGLES[child] : TETRAHEDRA[child];
}

/* A bit for each vertex of the cell that the node lies on or between. */
static unsigned vertices_of_node(int dim, int node) {
    return node <= dim ? 1U << node : edge_part(node - dim - 1);
}

/* The face of the parent that holds this face of a child, or -1 if it is inside the parent. */
static int parent_face(int dim, int child, int face) {
    unsigned touched = 0;
    for (int k = 0; k <= dim; k++)
        if (k != face)
            touched |= vertices_of_node(dim, refine_child_nodes(dim, child)[k]);
    for (int k = 0; k <= dim; k++)
        if (!(touched >> k & 1))
            return k;
    return -1;
}

static void place_vertices_on_nodes(const Mesh *mesh, const Nodes *nodes, Mesh *fine) {
    const Halo *halo = &nodes->halo;
#pragma omp parallel for if (fine->vertex_count > MESH_THREADED_ITEMS)
    for (int32_t n = 0; n < fine->vertex_count; n++) {
        node_position(mesh, nodes, n, &fine->coordinates[(size_t)n * mesh->dim]);
        if (fine->vertex_id) {
            fine->vertex_id[n] = halo_global_index(halo, n);
            fine->vertex_shared[n] = n >= halo->owned;
        }
    }
    if (fine->vertex_id)
        for (int64_t i = 0; i < halo->send_start[mesh->comm->size]; i++)
            fine->vertex_shared[halo->send[i]] = true;
}

static void make_children(const Mesh *mesh, const Nodes *nodes, Mesh *fine) {
    const int dim = mesh->dim, children = 1 << dim;
    int inherited[CHILDREN_MAX][4] = {{0}};
    for (int child = 0; child < children; child++)
        for (int k = 0; k <= dim; k++)
            inherited[child][k] = parent_face(dim, child, k);

#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++) {
        int32_t parent = c >> dim, child = c & (children - 1);
        const int32_t *node = &nodes->of_cell[(size_t)parent * nodes_per_cell(dim)];
        for (int k = 0; k <= dim; k++) {
            size_t at = (size_t)c * (dim + 1) + k;
            int face = inherited[child][k];
            fine->cells[at] = node[refine_child_nodes(dim, child)[k]];
            fine->face_label[at] = face < 0 ? FACE_INTERIOR : mesh_face_label(mesh, parent, face);
        }
        fine->cell_piece[c] = mesh->cell_piece[parent];
        if (fine->cell_region)
            fine->cell_region[c] = mesh->cell_region[parent];
    }
}

static int32_t locate_child(const void *context, int32_t cell, double weight[4][4]) {
    const int dim = ((const Mesh *)context)->dim;
    const int *node = refine_child_nodes(dim, cell & ((1 << dim) - 1));
    for (int k = 0; k <= dim; k++)
        if (node[k] <= dim) {
            weight[k][node[k]] = 1;
        } else {
            const int *ends = CELL_EDGES[node[k] - dim - 1];
            weight[k][ends[0]] = weight[k][ends[1]] = 0.5;
        }
    return cell >> dim;
}

Error *mesh_refine(Pool *pool, const Mesh *mesh, const Log *log, Mesh *fine) {
    SCRATCH(scratch);
    int64_t cells = (int64_t)mesh->cell_count << mesh->dim;
    TRY(comm_agree(mesh->comm, mesh_check_size(mesh->dim, cells)));
    Nodes nodes;
    Mesh straight = *mesh;
    mesh_straighten(&straight);
    TRY(nodes_create(scratch, &straight, &nodes));
    TRY(mesh_allocate_like(pool, mesh, halo_size(&nodes.halo), (int32_t)cells, fine));
    place_vertices_on_nodes(mesh, &nodes, fine);
    make_children(mesh, &nodes, fine);
    TRY(mesh_inherit_shape(pool, mesh, &(Lineage){locate_child, mesh, &nodes.halo}, log, fine));
#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++)
        mesh_turn_cell(fine, c);
    for (int g = 0; g < fine->boundary.group_count; g++) {
        fine->boundary.groups[g].facets <<= mesh->dim - 1;
        fine->boundary.groups[g].interior_facets <<= mesh->dim - 1;
    }
    for (int r = 0; r < fine->region_count; r++)
        fine->regions[r].cells <<= mesh->dim;
    assert(mesh_is_valid(fine));
    return NULL;
}

/* In the barycentric split each vertex is followed by the centres of the cells whose lowest
 * vertex it is. Old vertices get even ids and centres odd ones. */
static int32_t index_after_split(const Buckets *followers, int32_t vertex) {
    return vertex + followers->start[vertex];
}

static void keep_vertex(const Mesh *mesh, int32_t vertex, int32_t index, Mesh *split) {
    memcpy(&split->coordinates[(size_t)index * 2], mesh_vertex(mesh, vertex), 2 * sizeof(double));
    if (split->vertex_id) {
        split->vertex_id[index] = 2 * mesh->vertex_id[vertex];
        split->vertex_shared[index] = mesh->vertex_shared[vertex];
    }
}

static void split_cell(const Mesh *mesh, const Buckets *followers, int32_t cell, int32_t centre,
                       Mesh *split) {
    const int32_t *v = mesh_cell(mesh, cell);
    const double *a = mesh_vertex(mesh, v[0]), *b = mesh_vertex(mesh, v[1]);
    for (int k = 0; k < 2; k++)
        split->coordinates[(size_t)centre * 2 + k] = (a[k] + b[k] + mesh_vertex(mesh, v[2])[k]) / 3;
    if (split->vertex_id) {
        split->vertex_id[centre] = 2 * ((int64_t)cell * mesh->comm->size + mesh->comm->rank) + 1;
        split->vertex_shared[centre] = false;
    }
    for (int k = 0; k < 3; k++) {
        size_t child = (size_t)cell * 3 + k;
        int32_t *corner = &split->cells[child * 3], *label = &split->face_label[child * 3];
        corner[0] = index_after_split(followers, v[k]);
        corner[1] = index_after_split(followers, v[(k + 1) % 3]);
        corner[2] = centre;
        label[0] = label[1] = FACE_INTERIOR;
        label[2] = mesh_face_label(mesh, cell, (k + 2) % 3);
        split->cell_piece[child] = mesh->cell_piece[cell];
        if (split->cell_region)
            split->cell_region[child] = mesh->cell_region[cell];
    }
}

Error *mesh_split_barycentric(Pool *pool, const Mesh *mesh, Mesh *split) {
    SCRATCH(scratch);
    if (mesh->dim != 2)
        return error_input("the barycentric split is for triangles only");
    TRY(comm_agree(mesh->comm, mesh_check_size(2, 3 * (int64_t)mesh->cell_count)));
    Buckets followers;
    TRY(mesh_cells_by_first_vertex(scratch, mesh, NULL, &followers));
    TRY(mesh_allocate_like(pool, mesh, mesh->vertex_count + mesh->cell_count, 3 * mesh->cell_count,
                           split));
#pragma omp parallel for if (mesh->vertex_count > MESH_THREADED_ITEMS)
    for (int32_t v = 0; v < mesh->vertex_count; v++) {
        keep_vertex(mesh, v, index_after_split(&followers, v), split);
        for (int32_t at = followers.start[v]; at < followers.start[v + 1]; at++)
            split_cell(mesh, &followers, followers.item[at], v + 1 + at, split);
    }
    for (int r = 0; r < split->region_count; r++)
        split->regions[r].cells *= 3;
    assert(mesh_is_valid(split));
    return NULL;
}
