/* The nodes of quadratic elements: the vertices of a mesh and the midpoints of its edges. */
#pragma once

#include "mesh/cell.h"
#include "mesh/mesh.h"
#include "sparse/halo.h"

/* Nodes follow the order of the vertices, each vertex with its edges, so they keep its locality. */
typedef struct {
    Halo halo;             /* the nodes of this rank's cells: halo_size of them, owned first */
    int32_t *of_cell;      /* nodes_per_cell for each cell: its vertices, then its edges */
    int32_t (*ends)[2];    /* the two mesh vertices of each node; twice the same for a vertex */
    const double **offset; /* of each node from its chord, or NULL; NULL if the mesh is straight */
} Nodes;

/* Collective. `nodes` points into the bends of `mesh`. */
Error *nodes_create(Pool *pool, const Mesh *mesh, Nodes *nodes);

/* On the curved edge, if it is curved. */
static inline void node_position(const Mesh *mesh, const Nodes *nodes, int32_t node, double *x) {
    const double *a = mesh_vertex(mesh, nodes->ends[node][0]);
    const double *b = mesh_vertex(mesh, nodes->ends[node][1]);
    for (int k = 0; k < mesh->dim; k++)
        x[k] = 0.5 * (a[k] + b[k]);
    if (nodes->offset && nodes->offset[node])
        for (int k = 0; k < mesh->dim; k++)
            x[k] += nodes->offset[node][k];
}
