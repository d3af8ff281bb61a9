/* Sweeps over the edges until none is worth flipping. */
#include "mesh/generate/surface/flips.h"

#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/spoiling.h"

/* On a curved surface, flips may go round in circles. */
enum { FLIP_SWEEPS_MAX = 8 };

/* Delaunay's rule, unless the new edge would be a ridge whose cosine is below `ridge`. */
static bool is_worth_flipping(const Surface *s, int32_t side, double ridge) {
    int32_t twin = surface_twin(s, side);
    Vec3 a = surface_tail(s, side), b = surface_head(s, side);
    Vec3 c = surface_apex(s, side), d = surface_apex(s, twin);
    Vec3 near = surface_normal(s, side), far = surface_normal(s, twin);
    double cotangents = vec3_dot(vec3_minus(a, c), vec3_minus(b, c)) / vec3_length(near) +
                        vec3_dot(vec3_minus(a, d), vec3_minus(b, d)) / vec3_length(far);
    if (!(cotangents < -1e-6))
        return false;
    double after = vec3_cosine(triangle_normal(a, d, c), triangle_normal(b, c, d));
    return after > (ridge == FLAT_COSINE ? ridge : fmin(vec3_cosine(near, far), ridge));
}

void remeshing_flip(const Remeshing *job, double ridge) {
    Surface *s = job->s;
    bool changed = true;
    for (int sweep = 0; changed && sweep < FLIP_SWEEPS_MAX; sweep++) {
        changed = false;
        for (int32_t side = 0; side < 3 * s->triangle_count; side++)
            if (side < surface_twin(s, side) && is_worth_flipping(s, side, ridge) &&
                surface_can_flip(s, side) && !(job->careful && surface_flip_folds(s, side))) {
                surface_flip(s, side);
                changed = true;
            }
    }
}
