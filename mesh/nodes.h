/* The nodes of quadratic elements: the vertices of a mesh and the midpoints of its edges. */
#pragma once

#include "mesh/mesh.h"
#include "sparse/halo.h"

enum { CELL_NODES_MAX = 10 };

/* The ends of a cell's edges, in VTK's order. A triangle has the first three. */
static const int CELL_EDGES[6][2] = {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}};

static inline int nodes_per_cell(int dim) {
    return dim == 2 ? 6 : 10;
}

/* Nodes follow the order of the vertices, each vertex with its edges, so they keep its locality. */
typedef struct {
    Halo halo;          /* the nodes of this rank's cells: halo_size of them, owned first */
    int32_t *of_cell;   /* nodes_per_cell for each cell: its vertices, then its edges */
    int32_t (*ends)[2]; /* the two mesh vertices of each node; twice the same for a vertex */
} Nodes;

/* Collective. */
Error *nodes_create(Pool *pool, const Mesh *mesh, Nodes *nodes);

static inline void node_position(const Mesh *mesh, const Nodes *nodes, int32_t node, double *x) {
    const double *a = mesh_vertex(mesh, nodes->ends[node][0]);
    const double *b = mesh_vertex(mesh, nodes->ends[node][1]);
    for (int k = 0; k < mesh->dim; k++)
        x[k] = 0.5 * (a[k] + b[k]);
}
