/* Checks a mesh one cell at a time. */
#include "mesh/check/valid.h"

#include "mesh/curved/jacobian.h"
#include "mesh/curved/true_shape.h"
#include "mesh/points.h"

static bool in_range(int32_t index, int32_t lowest, int32_t count) {
    return index >= lowest && index < count;
}

static bool has_valid_indices(const Mesh *mesh, int32_t cell) {
    for (int k = 0; k <= mesh->dim; k++)
        if (!in_range(mesh_cell(mesh, cell)[k], 0, mesh->vertex_count) ||
            !in_range(mesh_face_label(mesh, cell, k), FACE_INTERIOR, mesh->boundary.label_count))
            return false;
    return in_range(mesh->cell_piece[cell], 0, mesh->piece_count) &&
           (!mesh->cell_region ||
            in_range(mesh->cell_region[cell], REGION_NONE, mesh->region_count));
}

static bool has_valid_place(const Mesh *mesh, int32_t cell) {
    const TrueShape *shape = mesh->shape;
    const int32_t place = shape->cell_place[cell], bend = mesh->cell_bend[cell];
    if (place == CELL_STRAIGHT)
        return bend == CELL_STRAIGHT;
    return in_range(bend, CELL_STRAIGHT, shape->bend_count) &&
           in_range(place, 0, shape->place_count) &&
           in_range(shape->places[place].map, 0, shape->map_count);
}

static bool is_unfolded(const Mesh *mesh, int32_t cell) {
    const Bend *bend = mesh_cell_bend(mesh, cell);
    Vec3 corner[4];
    mesh_corners(mesh, cell, corner);
    return jacobian_straight(mesh->dim, corner) > 0 &&
           (!bend || jacobian_lower_bound(mesh->dim, corner, bend) > 0);
}

bool mesh_is_valid(const Mesh *mesh) {
    if (!mesh->shape != !mesh->cell_bend || (mesh->comm->size > 1) != (mesh->vertex_id != NULL))
        return false;
    for (int32_t c = 0; c < mesh->cell_count; c++)
        if (!has_valid_indices(mesh, c) || (mesh->shape && !has_valid_place(mesh, c)) ||
            !is_unfolded(mesh, c))
            return false;
    return true;
}
