/* Splits the cubes of a box into simplices, and gives each side its group. */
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
} BoxLattice;

static void name_sides(BoxLattice *lattice) {
    static const char *const DEFAULTS[6] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    int *count = &lattice->arrays.group_count;
    for (int side = 0; side < 2 * lattice->box->dim; side++) {
        const char *name = lattice->box->sides[side] ? lattice->box->sides[side] : DEFAULTS[side];
        int group = 0;
        while (group < *count && strcmp(lattice->groups[group].name, name) != 0)
            group++;
        if (group == *count)
            lattice->groups[(*count)++] = (Group){.name = name, .tag = group + 1};
        lattice->side_group[side] = group;
    }
}

static void place_points(const BoxLattice *lattice, double *points) {
    const Box *box = lattice->box;
#pragma omp parallel for schedule(static) if (lattice->arrays.point_count > 10000)
    for (int32_t point = 0; point < lattice->arrays.point_count; point++)
        for (int k = 0; k < 3; k++) {
            double t =
                (double)(point / lattice->stride[k] % (lattice->cubes[k] + 1)) / lattice->cubes[k];
            points[(size_t)point * 3 + k] = (1 - t) * box->low[k] + t * box->high[k];
        }
}

static bool in_notch(const Box *box, const int32_t cube[3]) {
    return cube[0] < box->notch[0] && cube[1] < box->notch[1] &&
           (box->dim == 2 || cube[2] < box->notch[2]);
}

static int side_below(const BoxLattice *lattice, const int32_t cube[3], int axis) {
    if (cube[axis] == 0)
        return 2 * axis;
    int32_t below[3] = {cube[0], cube[1], cube[2]};
    below[axis]--;
    return in_notch(lattice->box, below) ? SIDE_LOWEST_Y : NO_SIDE;
}

static void add_facet(BoxLattice *lattice, const int32_t *points, int side) {
    int dim = lattice->box->dim;
    int32_t facet = lattice->arrays.facet_count++;
    memcpy(&lattice->facets[(size_t)facet * dim], points, dim * sizeof *points);
    lattice->facet_group[facet] = lattice->side_group[side];
}

static void split_cube(BoxLattice *lattice, const int32_t cube[3]) {
    int dim = lattice->box->dim == 2 ? 2 : 3;
    for (int simplex = 0; simplex < (dim == 2 ? 2 : 6); simplex++) {
        const int *order = AXIS_ORDERS[simplex];
        int32_t *cell = &lattice->cells[(size_t)lattice->arrays.cell_count++ * (dim + 1)];
        cell[0] = cube[0] + cube[1] * lattice->stride[1] + cube[2] * lattice->stride[2];
        for (int k = 0; k < dim; k++)
            cell[k + 1] = cell[k] + lattice->stride[order[k]];

        /* Only the faces before the last step and after the first lie on the cube's surface. */
        int side = side_below(lattice, cube, order[dim - 1]);
        if (side != NO_SIDE)
            add_facet(lattice, cell, side);
        if (cube[order[0]] == lattice->cubes[order[0]] - 1)
            add_facet(lattice, cell + 1, 2 * order[0] + 1);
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
    BoxLattice lattice = {
        .box = box, .cubes = {nx, ny, nz}, .stride = {1, nx + 1, (nx + 1) * (ny + 1)}};
    lattice.arrays.dim = dim;
    lattice.arrays.point_count = lattice.stride[2] * (dim == 3 ? nz + 1 : 1);
    size_t facets = dim == 2 ? 2 * (nx + ny) : 4 * (nx * ny + ny * nz + nz * nx);

    SCRATCH(scratch);
    double *points;
    NEW(scratch, points, (size_t)lattice.arrays.point_count * 3);
    NEW(scratch, lattice.cells, (size_t)cells * (dim + 1));
    NEW(scratch, lattice.facets, facets * dim);
    NEW(scratch, lattice.facet_group, facets);
    name_sides(&lattice);
    place_points(&lattice, points);
    for (int32_t i = 0; i < nx * ny * nz; i++) {
        int32_t cube[3] = {i % nx, i / nx % ny, i / nx / ny};
        if (!in_notch(box, cube))
            split_cube(&lattice, cube);
    }
    lattice.arrays.points = points;
    lattice.arrays.cells = lattice.cells;
    lattice.arrays.facets = lattice.facets;
    lattice.arrays.facet_group = lattice.facet_group;
    lattice.arrays.groups = lattice.groups;
    return mesh_build(pool, &lattice.arrays, NULL, mesh);
}

Error *mesh_unit_box(Pool *pool, int dim, int32_t cubes, Mesh *mesh) {
    Box box = {.dim = dim, .cubes = {cubes, cubes, cubes}, .high = {1, 1, dim == 3}};
    return mesh_box(pool, &box, mesh);
}
