#include "fem/assembly/grid.h"

#include <assert.h>

#include "base/threads.h"

Simplex grid_cell_simplex(const Grid *grid, int32_t cell) {
    return grid->mesh->dim == 2 ? grid_simplex(grid, 2, cell) : grid_simplex(grid, 3, cell);
}

Simplex grid_tangent(const Grid *grid, int32_t cell, const double barycentric[4]) {
    if (!mesh_cell_bend(grid->mesh, cell))
        return grid_cell_simplex(grid, cell);
    const CellMap map = cell_map(grid->mesh, cell, grid->length);
    return cell_map_tangent(&map, barycentric);
}

void grid_user_point(const Grid *grid, int32_t cell, const double barycentric[4], double point[3]) {
    Vector x;
    cell_point(grid->mesh, cell, barycentric, x);
    mesh_point_to_user(grid->mesh, x, point);
}

/* Sets size[0] to the volume of the cells and size[1] to the area of their boundary faces. */
static void measure_cells(const Grid *grid, Range cells, double size[2]) {
    const int dim = grid->mesh->dim;
    double volume = 0, area = 0;
    for (int32_t cell = cells.begin; cell < cells.end; cell++) {
        Simplex simplex = grid_cell_simplex(grid, cell);
        volume += simplex.measure;
        for (int face = 0; face <= dim; face++)
            if (mesh_face_label(grid->mesh, cell, face) != FACE_INTERIOR)
                area += dim * simplex.measure * norm3(simplex.gradient[face]);
    }
    size[0] = volume;
    size[1] = area;
}

static double natural_length(const Grid *grid) {
    const Mesh *mesh = grid->mesh;
    const int parts = threads_parts(4 * (int64_t)mesh->cell_count);
    double sizes[THREADS_MAX][2], size[2] = {0};
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++)
        measure_cells(grid, range_part(mesh->cell_count, part, parts), sizes[part]);
    for (int part = 0; part < parts; part++)
        for (int k = 0; k < 2; k++)
            size[k] += sizes[part][k];
    comm_sum(mesh->comm, size, 2);
    return 2 * mesh->dim * size[0] / size[1];
}

static Error *link_nodes_to_cells(Pool *pool, Grid *grid) {
    const Mesh *mesh = grid->mesh;
    return buckets_create(pool, grid->nodes.of_cell, mesh->cell_count * nodes_per_cell(mesh->dim),
                          halo_size(&grid->nodes.halo), &grid->around);
}

Error *grid_create(Pool *pool, const Mesh *mesh, const Nodes *nodes, bool split, Grid *grid) {
    assert(!(split && mesh->cell_bend));
    *grid = (Grid){.mesh = mesh, .nodes = *nodes, .split = split, .length = 1};
    grid->length = natural_length(grid);
    return link_nodes_to_cells(pool, grid);
}

Error *grid_unsplit(Pool *pool, const Grid *split, Grid *grid) {
    Mesh *mesh;
    NEW_COPY(pool, mesh, split->mesh, 1);
    mesh->cell_count /= 3;
    mesh->face_label = mesh->cell_piece = NULL;
    *grid = (Grid){.mesh = mesh, .nodes = split->nodes, .length = split->length};
    NEW(pool, mesh->cells, (size_t)mesh->cell_count * 3);
    NEW(pool, grid->nodes.of_cell, (size_t)mesh->cell_count * 6);

    /* Child k begins with vertex k and edge k of its parent. */
#pragma omp parallel for if (threads_parts(mesh->cell_count) > 1)
    for (int32_t cell = 0; cell < mesh->cell_count; cell++)
        for (int k = 0; k < 3; k++) {
            const int32_t *node = grid_cell_nodes(split, 2, 3 * cell + k);
            mesh->cells[(size_t)cell * 3 + k] = mesh_cell(split->mesh, 3 * cell + k)[0];
            grid->nodes.of_cell[(size_t)cell * 6 + k] = node[0];
            grid->nodes.of_cell[(size_t)cell * 6 + 3 + k] = node[3];
        }
    return link_nodes_to_cells(pool, grid);
}
