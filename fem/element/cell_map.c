/* x = x_0 + sum of lambda_a (x_a - x_0) + sum over the edges ab of 4 lambda_a lambda_b offset_ab.
 */
#include "fem/element/cell_map.h"

#include <string.h>

#include "mesh/cell.h"

enum { NEWTON_STEPS_MAX = 20 };
static const double NEWTON_SETTLED = 1e-12; /* a step, in barycentric coordinates */

CellMap cell_map(const Mesh *mesh, int32_t cell, double length) {
    const int32_t *vertex = mesh_cell(mesh, cell);
    const double *origin = mesh_vertex(mesh, vertex[0]), scale = 1 / length;
    const Bend *bend = mesh_cell_bend(mesh, cell);
    CellMap map = {.dim = mesh->dim, .curved = bend != NULL};
    for (int a = 0; a < map.dim; a++)
        for (int k = 0; k < map.dim; k++)
            map.edge[a][k] = (mesh_vertex(mesh, vertex[a + 1])[k] - origin[k]) * scale;
    for (int e = 0; e < edges_per_cell(map.dim) && bend; e++)
        for (int k = 0; k < map.dim; k++)
            map.offset[e][k] = bend->offset[e][k] * scale;
    return map;
}

void cell_map_bulge(const CellMap *map, const double *barycentric, Vector bulge) {
    bulge[0] = bulge[1] = bulge[2] = 0;
    for (int e = 0; e < edges_per_cell(map->dim) && map->curved; e++)
        add3(bulge, 4 * barycentric[CELL_EDGES[e][0]] * barycentric[CELL_EDGES[e][1]],
             map->offset[e]);
}

void cell_map_place(const CellMap *map, const double *barycentric, Vector place) {
    cell_map_bulge(map, barycentric, place);
    for (int a = 0; a < map->dim; a++)
        add3(place, barycentric[a + 1], map->edge[a]);
}

INLINE Simplex tangent(int dim, const CellMap *map, const double *barycentric) {
    double edge[3][3], slope[4][3] = {{0}}; /* of the bulge, by each coordinate */
    memcpy(edge, map->edge, sizeof edge);
    if (!map->curved)
        return simplex_from_edges(dim, edge);
#pragma GCC unroll 6
    for (int e = 0; e < edges_per_cell(dim); e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        add3(slope[a], 4 * barycentric[b], map->offset[e]);
        add3(slope[b], 4 * barycentric[a], map->offset[e]);
    }
    for (int a = 0; a < dim; a++)
        for (int k = 0; k < dim; k++)
            edge[a][k] += slope[a + 1][k] - slope[0][k];
    return simplex_from_edges(dim, edge);
}

Simplex cell_map_tangent(const CellMap *map, const double *barycentric) {
    return map->dim == 2 ? tangent(2, map, barycentric) : tangent(3, map, barycentric);
}

bool cell_map_invert(const CellMap *map, const Vector place, double barycentric[4]) {
    for (int a = 0; a < 4; a++)
        barycentric[a] = a <= map->dim ? 1.0 / (map->dim + 1) : 0;
    for (int step = 0; step < NEWTON_STEPS_MAX; step++) {
        Vector miss;
        cell_map_place(map, barycentric, miss);
        add3(miss, -1, place);
        const Simplex simplex = cell_map_tangent(map, barycentric);
        double moved = 0;
        for (int a = 0; a <= map->dim; a++) {
            barycentric[a] -= dot3(simplex.gradient[a], miss);
            moved += fabs(dot3(simplex.gradient[a], miss));
        }
        if (!map->curved || moved < NEWTON_SETTLED)
            return true;
    }
    return false;
}

INLINE void place_point(int dim, const Mesh *mesh, int32_t cell, const double *barycentric,
                        Vector x) {
    const int32_t *vertex = mesh_cell(mesh, cell);
    const double *origin = mesh_vertex(mesh, vertex[0]);
    const Bend *bend = mesh_cell_bend(mesh, cell);
    x[2] = 0;
    for (int k = 0; k < dim; k++) {
        double place = 0;
        for (int e = 0; e < edges_per_cell(dim) && bend; e++)
            place += 4 * barycentric[CELL_EDGES[e][0]] * barycentric[CELL_EDGES[e][1]] *
                     bend->offset[e][k];
        for (int a = 1; a <= dim; a++)
            place += barycentric[a] * (mesh_vertex(mesh, vertex[a])[k] - origin[k]);
        x[k] = origin[k] + place;
    }
}

void cell_point(const Mesh *mesh, int32_t cell, const double *barycentric, Vector x) {
    if (mesh->dim == 2)
        place_point(2, mesh, cell, barycentric, x);
    else
        place_point(3, mesh, cell, barycentric, x);
}
