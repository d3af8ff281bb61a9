/* An edge is split near its middle, and the new vertex is moved onto the original. */
#include "mesh/generate/surface/splits.h"

#include "base/hash.h"
#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/flips.h"
#include "mesh/generate/surface/moves.h"
#include "mesh/generate/surface/project.h"

/* Edges are split up to this far from their middle: a perfectly regular tube leaves Gmsh with flat
 * tetrahedra. */
static const double JITTER = 0.04;

/* How far the surface may lie from the middle of an edge of length 1. The edge then turns by 50
 * degrees, and a parabola is within 1e-3 of the radius. */
static const double BEND_MAX = 0.11;

/* Only a triangle's longest edge is split, as any other would make it thinner. */
static bool is_longest(const Surface *s, int32_t side) {
    double length = vec3_length(surface_along(s, side));
    return length >= vec3_length(surface_along(s, side_next(side))) &&
           length >= vec3_length(surface_along(s, side_previous(side)));
}

static bool is_flat(const Surface *s, int32_t side) {
    return surface_turn_cosine(s, side) > FLAT_COSINE;
}

static Error *split_edge(const Remeshing *job, int32_t side) {
    Surface *s = job->s;
    double along = 0.5 + JITTER * hash_to_real(hash_mix(s->vertex_count));
    SurfaceVertex middle = {
        .point = vec3_plus(surface_tail(s, side), along, surface_along(s, side)),
        .size =
            (s->vertices[surface_from(s, side)].size + s->vertices[surface_to(s, side)].size) / 2};
    TRY(surface_split(job->pool, s, side, middle));
    remeshing_move(job, surface_twin(s, side), middle.point);
    return NULL;
}

Error *remeshing_split_long(const Remeshing *job, double limit, bool spare_flat) {
    Surface *s = job->s;
    for (int32_t side = 0, sides = 3 * s->triangle_count; side < sides; side++) {
        if (side_stretch(s, side) <= limit || is_kept_seam(job, side) ||
            (spare_flat ? is_flat(s, side) : !is_longest(s, side)))
            continue;
        TRY(split_edge(job, side));
    }
    return NULL;
}

/* From the middle of an edge to the surface. */
static double gap_at_middle(const Remeshing *job, int32_t side) {
    const Surface *s = job->s;
    const SurfaceTriangle *near = &s->triangles[side / 3],
                          *far = &s->triangles[surface_twin(s, side) / 3];
    Vec3 middle = vec3_plus(surface_tail(s, side), 0.5, surface_along(s, side));
    if (s->snap && (near->part >= s->cap_count || far->part >= s->cap_count))
        return vec3_distance(s->snap(middle), middle);
    int32_t homes[2] = {near->home, far->home};
    return vec3_length(surface_gap(job->original, middle, surface_is_crease(s, side), homes));
}

/* The sizes go by the mean curvature round a vertex, and so miss a narrow ridge or groove. */
Error *remeshing_split_bent(const Remeshing *job) {
    Surface *s = job->s;
    for (int32_t side = 0, sides = 3 * s->triangle_count; side < sides; side++)
        if (side < surface_twin(s, side) && surface_twin(s, side) < sides &&
            !is_kept_seam(job, side) &&
            gap_at_middle(job, side) > BEND_MAX * vec3_length(surface_along(s, side)))
            TRY(split_edge(job, side));
    return NULL;
}
