/* Searches an outline from end to end, as it is short beside the surface. */
#include "mesh/generate/surface/outline.h"

static bool is_on_outline(const Surface *s, int32_t side, int pairing) {
    return s->triangles[side / 3].pairing == pairing && surface_is_seam(s, side);
}

Error *outline_renew(Pool *pool, const Surface *s, int pairing, int32_t first_new,
                     Outline *outline) {
    int32_t kept = 0;
    for (int32_t i = 0; i < outline->count; i++)
        if (is_on_outline(s, outline->sides[i], pairing))
            outline->sides[kept++] = outline->sides[i];
    outline->count = kept;
    for (int32_t side = first_new; side < 3 * s->triangle_count; side++)
        if (is_on_outline(s, side, pairing)) {
            RESERVE(pool, outline->sides, outline->count + 1);
            outline->sides[outline->count++] = side;
        }
    return NULL;
}

Error *surface_find_outline(Pool *pool, const Surface *s, int pairing, Outline *outline) {
    *outline = (Outline){0};
    NEW(pool, outline->sides, 0);
    return outline_renew(pool, s, pairing, 0, outline);
}

int32_t outline_nearest_side(const Surface *s, Outline outline, Vec3 point, double *distance) {
    int32_t nearest = NO_SIDE;
    *distance = INFINITY;
    for (const int32_t *side = outline.sides; side < outline.sides + outline.count; side++) {
        Vec3 along = surface_along(s, *side), arm = vec3_minus(point, surface_tail(s, *side));
        double t = fmin(fmax(vec3_dot(arm, along) / vec3_dot(along, along), 0), 1);
        double gap = vec3_length(vec3_plus(arm, -t, along));
        if (gap < *distance) {
            *distance = gap;
            nearest = *side;
        }
    }
    return nearest;
}

int32_t outline_nearest_start(const Surface *s, Outline outline, Vec3 point, bool pinned) {
    int32_t nearest = NO_SIDE;
    double least = INFINITY;
    for (const int32_t *side = outline.sides; side < outline.sides + outline.count; side++) {
        const SurfaceVertex *start = &s->vertices[surface_from(s, *side)];
        double gap = vec3_distance(start->point, point);
        if (gap < least && (start->pinned || !pinned)) {
            least = gap;
            nearest = *side;
        }
    }
    return nearest;
}
