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
    const WallProjection *projection = context;
    double ours[3], user[3];
    vec3_store(ours, 0, *point);
    mesh_point_to_user(projection->mesh, ours, user);
    projection->project(projection->context, projection->mesh, &projection->part, user);
    *point = vec3_from_user(projection->mesh, user);
}

/* Fits the part of a wall, unless an earlier wall holds it too. */
static Error *fit_part(Sketch *sketch, WallProjection *projection, const Wall *wall,
                       unsigned part) {
    const VertexSet simplex = vertex_set(wall->vertices.vertex, wall->vertices.corners, part);
    const Wall *holder[2] = {wall, wall};
    walls_holding(&sketch->walls, &simplex, holder);
    if (holder[0] != wall)
        return NULL;
    projection->part = (BoundaryPart){simplex.corners,
                                      {simplex.vertex[0], simplex.vertex[1], simplex.vertex[2]},
                                      {holder[0]->face, holder[1]->face}};
    return sketch_fit(sketch, &simplex, sample_projection, projection);
}

Error *mesh_curve_onto(Pool *pool, Mesh *mesh, Projection *project, void *context,
                       GroupNames periodic, const Log *log) {
    SCRATCH(scratch);
    Sketch sketch;
    WallProjection projection = {mesh, project, .context = context};
    TRY(sketch_create(scratch, mesh, NULL, PROJECTION_ORDER, &sketch));
    for (int corners = 2; corners <= mesh->dim; corners++)
        for (int32_t w = 0; w < sketch.walls.count; w++)
            for (unsigned part = 0; part < 1U << mesh->dim; part++)
                if (part_corners(part) == corners)
                    TRY(fit_part(&sketch, &projection, &sketch.walls.list[w], part));
    return sketch_finish(pool, &sketch, periodic, log);
}
