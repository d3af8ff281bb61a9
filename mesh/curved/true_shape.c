/* Keeps the true shape with its cells as they are dealt out, reordered and turned. */
#include "mesh/curved/true_shape.h"

#include <string.h>

#include "mesh/cell.h"

Error *shape_allocate(Pool *pool, const TrueShape *sizes, Mesh *mesh) {
    TrueShape *shape;
    NEW_COPY(pool, shape, sizes, 1);
    NEW(pool, shape->parts, shape->map_count);
    NEW(pool, shape->values, (size_t)shape->map_count * map_size(&shape->layout));
    NEW(pool, shape->cell_place, mesh->cell_count);
    NEW(pool, shape->places, shape->place_count);
    NEW(pool, mesh->cell_bend, mesh->cell_count);
    NEW(pool, mesh->bends, shape->bend_count);
    mesh->shape = shape;
    return NULL;
}

/* Numbers the maps that the cells use, in `new_map`, and leaves -1 for the others. */
static TrueShape count_selection(const Mesh *from, const int32_t *cells, int32_t count,
                                 int32_t *new_map) {
    const TrueShape *old = from->shape;
    TrueShape sizes = {old->layout, .loss = old->loss};
    memset(new_map, -1, old->map_count * sizeof *new_map);
    for (int32_t c = 0; c < count; c++) {
        const int32_t place = old->cell_place[cells[c]];
        if (place == CELL_STRAIGHT)
            continue;
        sizes.place_count++;
        sizes.bend_count += from->cell_bend[cells[c]] != CELL_STRAIGHT;
        if (new_map[old->places[place].map] < 0)
            new_map[old->places[place].map] = sizes.map_count++;
    }
    return sizes;
}

Error *shape_select(Pool *pool, const Mesh *from, const int32_t *cells, Mesh *mesh) {
    const TrueShape *old = from->shape;
    if (!old)
        return NULL;
    SCRATCH(scratch);
    int32_t *new_map;
    NEW(scratch, new_map, old->map_count);
    const TrueShape sizes = count_selection(from, cells, mesh->cell_count, new_map);
    TRY(shape_allocate(pool, &sizes, mesh));

    TrueShape *shape = mesh->shape;
    for (int32_t map = 0; map < old->map_count; map++)
        if (new_map[map] >= 0) {
            shape->parts[new_map[map]] = old->parts[map];
            memcpy(shape_values(shape, new_map[map]), shape_values(old, map),
                   map_size(&old->layout) * sizeof(Vec3));
        }
    for (int32_t c = 0, places = 0, bends = 0; c < mesh->cell_count; c++) {
        const int32_t place = old->cell_place[cells[c]];
        const Bend *bend = mesh_cell_bend(from, cells[c]);
        shape->cell_place[c] = place == CELL_STRAIGHT ? CELL_STRAIGHT : places;
        mesh->cell_bend[c] = bend ? bends : CELL_STRAIGHT;
        if (place != CELL_STRAIGHT) {
            shape->places[places] = old->places[place];
            shape->places[places++].map = new_map[old->places[place].map];
        }
        if (bend)
            mesh->bends[bends++] = *bend;
    }
    return NULL;
}

void shape_turn_cell(Mesh *mesh, int32_t cell, const int turn[4]) {
    MapPlace *place = &mesh->shape->places[mesh->shape->cell_place[cell]];
    const MapPlace old_place = *place;
    for (int k = 0; k < 4; k++)
        memcpy(place->corner[k], old_place.corner[turn[k]], sizeof place->corner[k]);
    if (mesh->cell_bend[cell] == CELL_STRAIGHT)
        return;
    Bend *bend = &mesh->bends[mesh->cell_bend[cell]];
    const Bend old_bend = *bend;
    for (int e = 0; e < edges_per_cell(3); e++) {
        int old_edge = EDGE_BETWEEN[turn[CELL_EDGES[e][0]]][turn[CELL_EDGES[e][1]]];
        memcpy(bend->offset[e], old_bend.offset[old_edge], sizeof bend->offset[e]);
    }
}

void shape_locate(const MapPlace *place, const double weight[4], double at[4]) {
    for (int j = 0; j < 4; j++) {
        at[j] = 0;
        for (int k = 0; k < 4; k++)
            at[j] += weight[k] * place->corner[k][j];
    }
}

Vec3 shape_shift(const TrueShape *shape, const MapPlace *place, const double weight[4]) {
    double at[4];
    shape_locate(place, weight, at);
    Vec3 chord = {0};
    for (int k = 0; k < 4; k++) {
        if (weight[k] == 1)
            return (Vec3){0};
        if (weight[k] != 0)
            chord = vec3_plus(chord, weight[k],
                              shape_displacement(shape, place->map, place->corner[k]));
    }
    return vec3_minus(shape_displacement(shape, place->map, at), chord);
}
