/* Gathers the bulges of a sketch into a map for each curved cell. */
#include "mesh/curved/finish.h"

#include "mesh/curved/quality.h"
#include "mesh/curved/unfold.h"

/* The parts of a cell that hold `part`, itself included. */
static PartSet parts_holding(unsigned part) {
    PartSet set = 0;
    for (unsigned larger = part; larger < PARTS; larger++)
        set |= (unsigned)((larger & part) == part) << larger;
    return set;
}

/* Curved walls are shown, and so is all around an edge that was bent only to make room for them.
 * Each part is judged by itself and its edges, so cells that share it agree. */
static MapParts classify_parts(const Sketch *sketch, const VertexSet *cell, PartSet bent) {
    MapParts parts = {.bent = bent};
    for (unsigned part = 0; part < (1U << cell->corners) - 1; part++) {
        const VertexSet simplex = vertex_set(cell->vertex, cell->corners, part);
        Vec3 normal;
        if (simplex.corners == 2 && bent >> part & 1) {
            parts.shown |=
                sketch_is_rigid(sketch, &simplex, &normal) ? 1U << part : parts_holding(part);
        } else if (simplex.corners == 3) {
            parts.shown |= (unsigned)sketch_is_rigid(sketch, &simplex, &normal) << part;
            parts.flat |= (unsigned)(vec3_length(normal) > 0) << part;
        }
    }
    return parts;
}

static void fill_cell(const Sketch *sketch, int32_t cell, int32_t index, Mesh *mesh) {
    const TrueShape *shape = mesh->shape;
    const VertexSet simplex = vertices_of_cell(mesh, cell);
    const int *start = shape->layout.start;
    SketchMap map;
    sketch_map(sketch, &simplex, &map);
    shape->parts[index] = classify_parts(sketch, &simplex, map.bent);
    for (int part = 0; part < PARTS; part++)
        for (int n = start[part]; n < start[part + 1]; n++)
            shape_values(shape, index)[n] = map.bent >> part & 1 ? map.values[n] : (Vec3){0};
    shape->places[index] = sketch_place(mesh, cell);
    shape->places[index].map = index;
    mesh->bends[index] = sketch_bend(sketch, cell);
}

Error *sketch_finish(Pool *pool, Sketch *sketch, GroupNames periodic, const Log *log) {
    Mesh *mesh = sketch->mesh;
    mesh_straighten(mesh);
    if (sketch->bulge_count == 0)
        return NULL;
    ShapeLoss loss;
    TRY(twins_find(sketch->pool, mesh, &sketch->walls, periodic, &sketch->twins));
    TRY(sketch_unfold(pool, sketch, &loss));
    TRY(loss_report(mesh, &loss, log));

    SCRATCH(scratch);
    int32_t *index, count = 0;
    NEW(scratch, index, mesh->cell_count);
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        const VertexSet simplex = vertices_of_cell(mesh, c);
        SketchMap map;
        sketch_map(sketch, &simplex, &map);
        index[c] = map.bent ? count++ : CELL_STRAIGHT;
    }
    if (count == 0)
        return NULL;
    const TrueShape sizes = {sketch->layout, loss_mean(&loss), .map_count = count,
                             .place_count = count, .bend_count = count};
    TRY(shape_allocate(pool, &sizes, mesh));
#pragma omp parallel for if (count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < mesh->cell_count; c++) {
        mesh->cell_bend[c] = mesh->shape->cell_place[c] = index[c];
        if (index[c] != CELL_STRAIGHT)
            fill_cell(sketch, c, index[c], mesh);
    }
    return NULL;
}
