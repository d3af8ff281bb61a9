/* The two projections onto a surface that mesh_curve_onto can be given. */
#include "mesh/generate/surface/curving.h"

#include "mesh/curved/project.h"

typedef struct {
    const SurfaceMatch *match;
    const Vec3 *offsets;
} Curves;

/* A quadratic triangle is the blend of its edges, so only those need moving. */
static void project_by_offsets(void *context, const Mesh *mesh, const BoundaryPart *part,
                               double point[3]) {
    (void)mesh;
    const Curves *curves = context;
    const Surface *s = curves->match->surface;
    const int32_t *vertex = curves->match->vertex;
    if (part->corners != 2)
        return;
    int32_t side = surface_side_between(s, vertex[part->vertex[0]], vertex[part->vertex[1]]);
    Vec3 tail = surface_tail(s, side), along = surface_along(s, side), x = vec3_at(point, 0);
    double t = vec3_dot(vec3_minus(x, tail), along) / vec3_dot(along, along);
    vec3_store(point, 0, vec3_plus(x, 4 * t * (1 - t), curves->offsets[side]));
}

static void project_by_formula(void *context, const Mesh *mesh, const BoundaryPart *part,
                               double point[3]) {
    (void)mesh;
    const SurfaceMatch *match = ((const Curves *)context)->match;
    const Surface *s = match->surface;
    if (s->triangles[match->triangle[part->face[0]]].part >= s->cap_count ||
        s->triangles[match->triangle[part->face[1]]].part >= s->cap_count)
        vec3_store(point, 0, s->snap(vec3_at(point, 0)));
}

Error *surface_curve_mesh(Pool *pool, const SurfaceMatch *match, const Vec3 *offsets,
                          GroupNames pairs, const Log *log, Mesh *mesh) {
    return mesh_curve_onto(pool, mesh, offsets ? project_by_offsets : project_by_formula,
                           &(Curves){match, offsets}, pairs, log);
}
