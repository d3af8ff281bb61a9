#include "output/plot/tile.h"

#include "fem/element/cell_map.h"
#include "mesh/cell.h"
#include "mesh/refine/uniform.h"

Tile tile_of_cell(int dim) {
    Tile tile = {.dim = dim};
    for (int k = 0; k <= dim; k++)
        tile.corner[k][k] = 1;
    return tile;
}

Tile tile_of_face(int face) {
    static const int OUTWARD[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
    Tile tile = {.dim = 2};
    for (int k = 0; k < 3; k++)
        tile.corner[k][OUTWARD[face][k]] = 1;
    return tile;
}

Tile tile_child(const Tile *tile, int child) {
    const int *nodes = refine_child_nodes(tile->dim, child);
    Tile half = {.dim = tile->dim};
    for (int k = 0; k <= tile->dim; k++) {
        int edge = nodes[k] - (tile->dim + 1);
        const double *a = tile->corner[edge < 0 ? nodes[k] : CELL_EDGES[edge][0]];
        const double *b = tile->corner[edge < 0 ? nodes[k] : CELL_EDGES[edge][1]];
        for (int i = 0; i < 4; i++)
            half.corner[k][i] = 0.5 * (a[i] + b[i]);
    }
    return half;
}

Vec3 tile_position(const Mesh *mesh, int32_t cell, const Tile *tile, int corner) {
    Vector x = {0};
    cell_point(mesh, cell, tile->corner[corner], x);
    return vec3_at(x, 0);
}

/* The quadratic basis functions of the edges are positive, and their sum is at most 3 / 2. */
double cell_bulge_along(const Mesh *mesh, int32_t cell, Vec3 direction) {
    const Bend *bend = mesh_cell_bend(mesh, cell);
    double largest = 0;
    for (int edge = 0; bend && edge < edges_per_cell(mesh->dim); edge++)
        largest = fmax(largest, fabs(vec3_dot(direction, vec3_at(bend->offset[edge], 0))));
    return 1.5 * largest;
}
