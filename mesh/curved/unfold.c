/* Bends the cells that would fold less, step by step. A straight cell is valid, so this ends. */
#include "mesh/curved/unfold.h"

#include "mesh/curved/loss.h"
#include "mesh/curved/quality.h"
#include "mesh/points.h"

static const double QUALITY_MIN = 0.05;
static const double EASING_STEP = 1.0 / 8;

static void ease_cell(const Sketch *sketch, int32_t cell) {
    for (unsigned part = 1; part < 2U << sketch->mesh->dim; part++) {
        const VertexSet simplex =
            vertex_set(mesh_cell(sketch->mesh, cell), sketch->mesh->dim + 1, part);
        Bulge *bulge = sketch_bulge(sketch, &simplex);
        if (bulge)
            bulge->share = fmax(0, bulge->share - EASING_STEP);
    }
}

static ShapeLoss measure_loss(const Sketch *sketch) {
    static const double MIDDLE[4] = {0.5, 0.5};
    const unsigned first_edge = 3;
    ShapeLoss loss = {0};
    for (const Bulge *bulge = sketch->bulges; bulge < sketch->bulges + sketch->bulge_count;
         bulge++) {
        const int32_t *end = bulge->simplex.vertex;
        Vec3 normal;
        if (bulge->simplex.corners > 2 || !sketch_is_rigid(sketch, &bulge->simplex, &normal))
            continue;
        const double offset = vec3_length(map_displacement(&sketch->layout, 1U << first_edge,
                                                           &sketch->values[bulge->first], MIDDLE));
        loss_add_edge(&loss, sketch->mesh->dim, mesh_point(sketch->mesh, end[0]),
                      mesh_point(sketch->mesh, end[1]), offset, (1 - bulge->share) * offset);
    }
    return loss;
}

Error *sketch_unfold(Sketch *sketch, const Log *log) {
    bool eased = false;
    for (bool again = true; again; eased |= again) {
        again = false;
        for (int32_t c = 0; c < sketch->mesh->cell_count; c++)
            while (sketch_quality(sketch, c) < QUALITY_MIN) {
                ease_cell(sketch, c);
                again = true;
            }
    }
    const ShapeLoss loss = eased ? measure_loss(sketch) : (ShapeLoss){0};
    return loss_report(sketch->mesh, &loss, log);
}
