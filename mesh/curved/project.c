/* Curves a mesh by projecting the nodes of its boundary edges, and then those of its faces. */
#include "mesh/curved/project.h"

#include "mesh/curved/finish.h"
#include "mesh/points.h"

/* Through nodes of this order, an arc of a sixteenth of a circle is right to 1e-7 of its radius. */
enum { PROJECTION_ORDER = 4 };

typedef struct {
    const Mesh *mesh;
    Projection *project;
    void *context;
    BoundaryPart part;
} WallProjection;

static void sample_projection(void *context, const VertexSet *simplex, const int index[4],
                              Vec3 *point) {
    (void)simplex, (void)index;
    const WallProjection *projector = context;
    double ours[3], user[3];
    vec3_store(ours, 0, *point);
    mesh_point_to_user(projector->mesh, ours, user);
    projector->project(projector->context, projector->mesh, &projector->part, user);
    *point = vec3_from_user(projector->mesh, user);
}

/* Fits the part of the wall `face` unless an earlier wall holds it too. */
static Error *fit_part(Sketch *sketch, WallProjection *projector, int32_t face, VertexSet simplex) {
    BoundaryPart *part = &projector->part;
    *part = (BoundaryPart){simplex.corners,
                           .vertex = {simplex.vertex[0], simplex.vertex[1], simplex.vertex[2]}};
    walls_holding(&sketch->walls, &simplex, part->face);
    return part->face[0] == face ? sketch_fit(sketch, &simplex, sample_projection, projector)
                                 : NULL;
}

Error *mesh_curve_onto(Pool *pool, Mesh *mesh, Projection *project, void *context, const Log *log) {
    SCRATCH(scratch);
    Sketch sketch;
    WallProjection projector = {mesh, project, .context = context};
    TRY(sketch_create(scratch, mesh, NULL, PROJECTION_ORDER, &sketch));
    for (int corners = 2; corners <= mesh->dim; corners++)
        for (int32_t w = 0; w < sketch.walls.count; w++) {
            const int32_t face = sketch.walls.face[w];
            const VertexSet wall = vertices_of_face(mesh, face);
            for (unsigned part = 0; part < 1U << wall.corners; part++)
                if (part_corners(part) == corners)
                    TRY(fit_part(&sketch, &projector, face,
                                 vertex_set(wall.vertex, wall.corners, part)));
        }
    return sketch_finish(pool, &sketch, log, mesh);
}
