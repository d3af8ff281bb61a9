/* A mesh as the assembler walks it: from a node to the cells around it, in unit-free lengths. */
#pragma once

#include "base/buckets.h"
#include "fem/element/cell_map.h"
#include "mesh/nodes.h"

typedef struct {
    const Mesh *mesh;
    Nodes nodes;
    bool split;     /* the mesh is a barycentric split */
    double length;  /* the unit, in the user's units */
    Buckets around; /* for each node, the places where nodes.of_cell lists it */
} Grid;

/* In a form that shows the analyzer its range. */
static inline int grid_dim(const Grid *grid) {
    return grid->mesh->dim == 2 ? 2 : 3;
}

/* A cell around a node, and which of its nodes that is. */
typedef struct {
    int32_t cell;
    int local;
} Visit;

/* `at` runs from grid->around.start[node] to grid->around.start[node + 1]. */
INLINE Visit grid_visit(const Grid *grid, int dim, int32_t at) {
    uint32_t place = grid->around.item[at];
    return dim == 2 ? (Visit){place / 6, place % 6} : (Visit){place / 10, place % 10};
}

static inline Visit grid_first_visit(const Grid *grid, int32_t node) {
    return grid_visit(grid, grid->mesh->dim, grid->around.start[node]);
}

/* Marks the cells that have a node. */
static inline void grid_choose_cells_around(const Grid *grid, int32_t node, bool *chosen) {
    for (int32_t at = grid->around.start[node]; at < grid->around.start[node + 1]; at++)
        chosen[grid_visit(grid, grid->mesh->dim, at).cell] = true;
}

INLINE const int32_t *grid_cell_nodes(const Grid *grid, int dim, int32_t cell) {
    return &grid->nodes.of_cell[(size_t)cell * nodes_per_cell(dim)];
}

/* The straight cell on the vertices. Only differences of coordinates enter, so distance from the
 * origin costs no accuracy. The centre of a split cell is taken where it belongs, not where
 * rounding stored it: the condensation is exact only then. */
INLINE Simplex grid_simplex(const Grid *grid, int dim, int32_t cell) {
    const Mesh *mesh = grid->mesh;
    const int32_t *vertex = &mesh->cells[(size_t)cell * (dim + 1)];
    const bool split = dim == 2 && grid->split;
    const double *origin = &mesh->coordinates[(size_t)vertex[0] * dim], scale = 1 / grid->length;
    double edge[3][3] = {{0}};
    for (int a = 0; a < dim; a++) {
        int32_t end = vertex[a + 1];
        if (split && a == 1)
            end = mesh_cell(mesh, cell % 3 == 2 ? cell - 2 : cell + 1)[1];
        for (int k = 0; k < dim; k++)
            edge[a][k] = (mesh->coordinates[(size_t)end * dim + k] - origin[k]) * scale;
    }
    for (int k = 0; k < dim && split; k++)
        edge[1][k] = (edge[0][k] + edge[1][k]) / 3;
    return simplex_from_edges(dim, edge);
}

/* The same, where speed matters less. */
Simplex grid_cell_simplex(const Grid *grid, int32_t cell);

/* The straight cell that has the Jacobian of a barycentric point of a cell, curved or not. */
Simplex grid_tangent(const Grid *grid, int32_t cell, const double barycentric[4]);

/* A barycentric point of a cell, in the user's x, y, z. */
void grid_user_point(const Grid *grid, int32_t cell, const double barycentric[4], double point[3]);

/* Collective. The unit of length is 2 dim volume / boundary area: the side of a cube, the diameter
 * of a ball, and a small multiple of the width of a channel, however it is turned. */
Error *grid_create(Pool *pool, const Mesh *mesh, const Nodes *nodes, bool split, Grid *grid);

/* The grid of the cells that `split` was split from. It keeps the numbers of vertices and nodes,
 * so those inside the old cells are in no cell, and it has no labels or pieces. */
Error *grid_unsplit(Pool *pool, const Grid *split, Grid *grid);
