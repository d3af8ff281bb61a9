/* Walks from triangle to triangle for as long as that leads nearer to the point. */
#include "mesh/generate/surface/project.h"

typedef struct {
    Vec3 point;
    double distance;
    int32_t triangle;
    int32_t side;   /* that the point is on, or NO_SIDE if it is inside */
    bool at_corner; /* it is where that side starts */
} Foot;

static Foot foot_on_side(const Surface *s, int32_t side, Vec3 point) {
    Vec3 tail = surface_tail(s, side), along = surface_along(s, side);
    double t = vec3_dot(vec3_minus(point, tail), along) / vec3_dot(along, along);
    Foot foot = {.triangle = side / 3, .side = t >= 1 ? side_next(side) : side};
    foot.at_corner = !(t > 0 && t < 1);
    foot.point = foot.at_corner ? surface_tail(s, foot.side) : vec3_plus(tail, t, along);
    foot.distance = vec3_distance(foot.point, point);
    return foot;
}

static Foot foot_on_triangle(const Surface *s, int32_t triangle, Vec3 point) {
    Vec3 normal = vec3_unit(surface_normal(s, 3 * triangle));
    Foot best = {.distance = INFINITY, .side = NO_SIDE};
    for (int32_t side = 3 * triangle; side < 3 * triangle + 3; side++) {
        Vec3 part = triangle_normal(surface_tail(s, side), surface_head(s, side), point);
        if (vec3_dot(part, normal) > 0)
            continue;
        Foot foot = foot_on_side(s, side, point);
        best = foot.distance < best.distance ? foot : best;
    }
    if (best.side != NO_SIDE)
        return best;
    double height = vec3_dot(vec3_minus(point, surface_tail(s, 3 * triangle)), normal);
    return (Foot){vec3_plus(point, -height, normal), fabs(height), triangle, NO_SIDE, false};
}

/* The best foot on the triangles that touch `from` and lie on its side of all creases. */
static Foot best_nearby(const Surface *s, Foot from, Vec3 point) {
    Foot best = from;
    for (int way = 0; way < (from.at_corner ? 2 : 1); way++) {
        int32_t gate = way ? side_previous(from.side) : from.side;
        while (!surface_is_crease(s, gate) && surface_twin(s, gate) / 3 != from.triangle) {
            int32_t twin = surface_twin(s, gate);
            Foot foot = foot_on_triangle(s, twin / 3, point);
            best = foot.distance < best.distance ? foot : best;
            if (!from.at_corner)
                break;
            gate = way ? side_previous(twin) : side_next(twin);
        }
        if (!surface_is_crease(s, gate)) /* it went all the way round */
            break;
    }
    return best;
}

Vec3 surface_project(const Surface *surface, Vec3 point, int32_t *home) {
    Foot foot = foot_on_triangle(surface, *home, point);
    while (foot.side != NO_SIDE) {
        Foot better = best_nearby(surface, foot, point);
        if (better.triangle == foot.triangle)
            break;
        foot = better;
    }
    *home = foot.triangle;
    return foot.point;
}

/* Each sheet ends at the crease, so projecting onto them in turn soon gets there. */
Vec3 surface_project_to_crease(const Surface *surface, Vec3 point, int32_t homes[2]) {
    enum { ROUNDS = 4 };
    for (int round = 0; round < ROUNDS; round++)
        point = surface_project(surface, surface_project(surface, point, &homes[1]), &homes[0]);
    return point;
}

Vec3 surface_gap(const Surface *surface, Vec3 point, bool to_crease, int32_t homes[2]) {
    if (to_crease)
        return vec3_minus(surface_project_to_crease(surface, point, homes), point);
    Vec3 gap = vec3_minus(surface_project(surface, point, homes), point);
    Vec3 normal = vec3_unit(surface_normal(surface, 3 * homes[0]));
    return vec3_times(vec3_dot(gap, normal), normal);
}
