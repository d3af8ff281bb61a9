#include "mesh/generate/box.h"

#include <string.h>

#include "mesh/check/build.h"

/* Kuhn's split: each simplex walks from a cube's lowest corner to its highest, one axis a step.
 * The first two orders are those of a square. */
static const int AXIS_ORDERS[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                      {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};

enum { NO_SIDE = -1, SIDE_LOWEST_Y = 2 };

typedef struct {
    const Box *box;
    int32_t cubes[3], stride[3]; /* a square is one cube thick, with one layer of points */
    int side_group[6];
    Group groups[6];
    int32_t *cells, *facets, *facet_group;
    MeshArrays arrays;
} Grid;

static void name_sides(Grid *grid) {
    static const char *const DEFAULTS[6] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    int *count = &grid->arrays.group_count;
    for (int side = 0; side < 2 * grid->box->dim; side++) {
        const char *name = grid->box->sides[side] ? grid->box->sides[side] : DEFAULTS[side];
        int group = 0;
        while (group < *count && strcmp(grid->groups[group].name, name) != 0)
            group++;
        if (group == *count)
            grid->groups[(*count)++] = (Group){.name = name, .tag = group + 1};
        grid->side_group[side] = group;
    }
}

static void place_points(const Grid *grid, double *points) {
    const Box *box = grid->box;
#pragma omp parallel for schedule(static) if (grid->arrays.point_count > 10000)
    for (int32_t point = 0; point < grid->arrays.point_count; point++)
        for (int k = 0; k < 3; k++) {
            double t = (double)(point / grid->stride[k] % (grid->cubes[k] + 1)) / grid->cubes[k];
            points[(size_t)point * 3 + k] = (1 - t) * box->low[k] + t * box->high[k];
        }
}

static bool in_notch(const Box *box, const int32_t cube[3]) {
    return cube[0] < box->notch[0] && cube[1] < box->notch[1] &&
           (box->dim == 2 || cube[2] < box->notch[2]);
}

static int side_below(const Grid *grid, const int32_t cube[3], int axis) {
    if (cube[axis] == 0)
        return 2 * axis;
    int32_t below[3] = {cube[0], cube[1], cube[2]};
    below[axis]--;
    return in_notch(grid->box, below) ? SIDE_LOWEST_Y : NO_SIDE;
}

static void add_facet(Grid *grid, const int32_t *points, int side) {
    int dim = grid->box->dim;
    int32_t facet = grid->arrays.facet_count++;
    memcpy(&grid->facets[(size_t)facet * dim], points, dim * sizeof *points);
    grid->facet_group[facet] = grid->side_group[side];
}

static void split_cube(Grid *grid, const int32_t cube[3]) {
    int dim = grid->box->dim == 2 ? 2 : 3;
    for (int simplex = 0; simplex < (dim == 2 ? 2 : 6); simplex++) {
        const int *order = AXIS_ORDERS[simplex];
        int32_t *cell = &grid->cells[(size_t)grid->arrays.cell_count++ * (dim + 1)];
        cell[0] = cube[0] + cube[1] * grid->stride[1] + cube[2] * grid->stride[2];
        for (int k = 0; k < dim; k++)
            cell[k + 1] = cell[k] + grid->stride[order[k]];

        /* Only the faces before the last step and after the first lie on the cube's surface. */
        int side = side_below(grid, cube, order[dim - 1]);
        if (side != NO_SIDE)
            add_facet(grid, cell, side);
        if (cube[order[0]] == grid->cubes[order[0]] - 1)
            add_facet(grid, cell + 1, 2 * order[0] + 1);
    }
}

Error *mesh_box(Pool *pool, const Box *box, Mesh *mesh) {
    int dim = box->dim;
    int32_t nx = box->cubes[0], ny = box->cubes[1], nz = dim == 3 ? box->cubes[2] : 1;
    double cells = (dim == 2 ? 2.0 : 6.0) * nx * ny * nz;
    if (cells > MESH_CELLS_MAX)
        return error_input("a mesh of %.3g cells is more than one process can index: "
                           "ask for a coarser one",
                           cells);
    Grid grid = {.box = box, .cubes = {nx, ny, nz}, .stride = {1, nx + 1, (nx + 1) * (ny + 1)}};
    grid.arrays.dim = dim;
    grid.arrays.point_count = grid.stride[2] * (dim == 3 ? nz + 1 : 1);
    size_t facets = dim == 2 ? 2 * (nx + ny) : 4 * (nx * ny + ny * nz + nz * nx);

    SCRATCH(scratch);
    double *points;
    NEW(scratch, points, (size_t)grid.arrays.point_count * 3);
    NEW(scratch, grid.cells, (size_t)cells * (dim + 1));
    NEW(scratch, grid.facets, facets * dim);
    NEW(scratch, grid.facet_group, facets);
    name_sides(&grid);
    place_points(&grid, points);
    for (int32_t i = 0; i < nx * ny * nz; i++) {
        int32_t cube[3] = {i % nx, i / nx % ny, i / nx / ny};
        if (!in_notch(box, cube))
            split_cube(&grid, cube);
    }
    grid.arrays.points = points;
    grid.arrays.cells = grid.cells;
    grid.arrays.facets = grid.facets;
    grid.arrays.facet_group = grid.facet_group;
    grid.arrays.groups = grid.groups;
    return mesh_build(pool, &grid.arrays, NULL, mesh);
}

Error *mesh_unit_box(Pool *pool, int dim, int32_t cubes, Mesh *mesh) {
    Box box = {.dim = dim, .cubes = {cubes, cubes, cubes}, .high = {1, 1, dim == 3}};
    return mesh_box(pool, &box, mesh);
}
