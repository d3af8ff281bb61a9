/* Lists and measures the boundary facets. */
#include "fem/estimate/sides.h"

#include "fem/estimate/cell_stress.h"

static CellSide side_of(const Mesh *mesh, int32_t cell, int face) {
    const Simplex simplex =
        mesh->dim == 2 ? straight_cell(2, mesh, cell) : straight_cell(3, mesh, cell);
    CellSide side = {.cell = cell, .label = mesh_face_label(mesh, cell, face), .face = face};
    add3(side.normal, -1, simplex.gradient[face]);
    side.depth = 1 / normalize3(side.normal);
    side.area = mesh->dim * simplex.measure / side.depth;
    return side;
}

Error *sides_create(Pool *pool, const Mesh *mesh, CellSides *sides) {
    const int corners = mesh->dim + 1;
    *sides = (CellSides){0};
    NEW(pool, sides->items, 0);
    for (int32_t at = 0; at < mesh->cell_count * corners; at++)
        if (mesh->face_label[at] != FACE_INTERIOR) {
            RESERVE(pool, sides->items, sides->count + 1);
            sides->items[sides->count++] = side_of(mesh, at / corners, at % corners);
        }
    return NULL;
}
