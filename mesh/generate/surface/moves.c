/* Each move is a wish in the tangent plane or along a crease, projected onto the original. */
#include "mesh/generate/surface/moves.h"

#include "mesh/generate/surface/project.h"
#include "mesh/generate/surface/spoiling.h"

bool remeshing_can_move(const Remeshing *job, int32_t first, Vec3 point, bool merging) {
    return !surface_move_tilts(job->s, first, point, merging) &&
           !(job->careful && surface_move_folds(job->s, first, point, merging));
}

void remeshing_move(const Remeshing *job, int32_t side, Vec3 wish) {
    Surface *s = job->s;
    SurfaceTriangle *near = &s->triangles[side / 3],
                    *far = &s->triangles[surface_twin(s, side) / 3];
    if (near->part > far->part) { /* caps come before the wall, and must stay flat */
        SurfaceTriangle *wall = near;
        near = far;
        far = wall;
    }
    bool crease = surface_is_crease(s, side);
    int32_t homes[2] = {near->home, far->home};
    Vec3 point = crease ? surface_project_to_crease(job->original, wish, homes)
                        : surface_project(job->original, wish, homes);
    if (!remeshing_can_move(job, side, point, false))
        return;
    s->vertices[surface_from(s, side)].point = point;
    near->home = homes[0];
    far->home = homes[crease];
    FOR_EACH_SPOKE (spoke, s, crease ? NO_SIDE : side)
        s->triangles[spoke / 3].home = homes[0];
}

/* The centre of the triangles round a vertex, each weighted by its area over the area wanted,
 * brought back into the vertex's tangent plane. */
static Vec3 smooth_wish(const Surface *s, int32_t vertex) {
    Vec3 shift = {0}, normal = {0};
    double total = 0;
    FOR_EACH_SPOKE (side, s, s->vertices[vertex].side) {
        Vec3 area = surface_normal(s, side);
        double size = s->vertices[vertex].size + s->vertices[surface_to(s, side)].size +
                      s->vertices[surface_from(s, side_previous(side))].size;
        double weight = vec3_length(area) / (size * size);
        shift =
            vec3_plus(shift, weight / 2,
                      vec3_minus(surface_along(s, side), surface_along(s, side_previous(side))));
        normal = vec3_plus(normal, 1, area);
        total += weight;
    }
    normal = vec3_unit(normal);
    shift = vec3_plus(shift, -vec3_dot(shift, normal), normal);
    return vec3_plus(s->vertices[vertex].point, total > 0 ? 1 / total : 0, shift);
}

/* Along the longer of its two creases, to where they are stretched alike. */
static Vec3 crease_wish(const Surface *s, const int32_t creases[2]) {
    double a = side_stretch(s, creases[0]), b = side_stretch(s, creases[1]);
    return vec3_plus(surface_tail(s, creases[0]), fabs(a - b) / (2 * fmax(a, b)),
                     surface_along(s, creases[b > a]));
}

void remeshing_relax(const Remeshing *job) {
    const Surface *s = job->s;
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++) {
        int32_t creases[2];
        if (s->vertices[vertex].pinned)
            continue;
        if (surface_creases_at(s, vertex, creases) == 2)
            remeshing_move(job, creases[0], crease_wish(s, creases));
        else
            remeshing_move(job, s->vertices[vertex].side, smooth_wish(s, vertex));
    }
}

void remeshing_snap(Surface *s) {
    for (int32_t vertex = 0; s->snap && vertex < s->vertex_count; vertex++) {
        bool on_wall = false;
        FOR_EACH_SPOKE (side, s, s->vertices[vertex].side)
            on_wall |= s->triangles[side / 3].part >= s->cap_count;
        if (on_wall)
            s->vertices[vertex].point = s->snap(s->vertices[vertex].point);
    }
}
