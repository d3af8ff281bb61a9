/* Finds where each cell of a refinement lies in the maps of the true shape. */
#include "mesh/curved/inherit.h"

#include <string.h>

#include "mesh/curved/follow.h"
#include "mesh/curved/true_shape.h"

/* `cell_place` receives the numbers of the new places. */
static TrueShape count_places(const TrueShape *old, const Lineage *lineage, int32_t cells,
                              int32_t *cell_place) {
#pragma omp parallel for if (cells > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < cells; c++) {
        double weight[4][4] = {{0}};
        cell_place[c] = old->cell_place[lineage->locate(lineage->context, c, weight)];
    }
    TrueShape sizes = {old->layout, old->loss, .map_count = old->map_count};
    for (int32_t c = 0; c < cells; c++)
        if (cell_place[c] != CELL_STRAIGHT)
            cell_place[c] = sizes.place_count++;
    return sizes;
}

static Error *copy_maps(Pool *pool, const TrueShape *old, const Lineage *lineage, Mesh *fine) {
    SCRATCH(scratch);
    int32_t *cell_place;
    NEW(scratch, cell_place, fine->cell_count);
    const TrueShape sizes = count_places(old, lineage, fine->cell_count, cell_place);
    TRY(shape_allocate(pool, &sizes, fine));
    memcpy(fine->shape->cell_place, cell_place, fine->cell_count * sizeof *cell_place);
    memcpy(fine->shape->parts, old->parts, old->map_count * sizeof *old->parts);
    memcpy(fine->shape->values, old->values,
           old->map_count * sizeof(Vec3) * map_size(&old->layout));
    return NULL;
}

/* Fills the places, and the shift of each vertex onto the true shape, which one of its cells works
 * out. */
static Error *place_cells(const TrueShape *old, const Lineage *lineage, const Mesh *fine,
                          Vec3 *shift) {
    SCRATCH(scratch);
    const TrueShape *shape = fine->shape;
    int32_t *cell_of;
    NEW(scratch, cell_of, fine->vertex_count);
    for (int32_t c = 0; c < fine->cell_count; c++)
        for (int k = 0; k <= fine->dim && shape->cell_place[c] != CELL_STRAIGHT; k++)
            cell_of[mesh_cell(fine, c)[k]] = c;
#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++) {
        if (shape->cell_place[c] == CELL_STRAIGHT)
            continue;
        double weight[4][4] = {{0}};
        const MapPlace *parent =
            &old->places[old->cell_place[lineage->locate(lineage->context, c, weight)]];
        MapPlace *place = &shape->places[shape->cell_place[c]];
        *place = (MapPlace){.map = parent->map};
        for (int k = 0; k <= fine->dim; k++) {
            const int32_t vertex = mesh_cell(fine, c)[k];
            shape_locate(parent, weight[k], place->corner[k]);
            if (cell_of[vertex] == c)
                shift[vertex] = shape_shift(old, parent, weight[k]);
        }
    }
    return NULL;
}

Error *mesh_inherit_shape(Pool *pool, const Mesh *coarse, const Lineage *lineage, const Log *log,
                          Mesh *fine) {
    mesh_straighten(fine);
    if (!coarse->shape)
        return NULL;
    SCRATCH(scratch);
    Vec3 *shift;
    NEW_ZERO(scratch, shift, fine->vertex_count);
    TRY(copy_maps(pool, coarse->shape, lineage, fine));
    TRY(place_cells(coarse->shape, lineage, fine, shift));
    return follow_shape(pool, shift, lineage->vertices, log, fine);
}
