/* Rounds off the steps that an image's voxels leave in a surface, by Taubin's filter ("A signal
 * processing approach to fair surface design", 1995): steps towards the mean of the neighbours
 * alternate with slightly longer ones away from it, so that nothing shrinks. */
#include "mesh/generate/surface/crossings.h"
#include "mesh/generate/surface/steps.h"

static const double TOWARDS = 0.6, AWAY = -0.62;

/* Pairs of steps. They damp what is shorter than about six edges. */
enum { PASSES = 12 };

static Vec3 way_to_neighbours(const Surface *s, const Vec3 *points, int32_t vertex) {
    Vec3 sum = {0};
    int count = 0;
    FOR_EACH_SPOKE (side, s, s->vertices[vertex].side) {
        if (surface_is_crease(s, side))
            return (Vec3){0};
        sum = vec3_plus(sum, 1, vec3_minus(points[surface_to(s, side)], points[vertex]));
        count++;
    }
    return vec3_times(1.0 / count, sum);
}

Error *surface_smooth_steps(Surface *s) {
    SCRATCH(scratch);
    Vec3 *points, *way;
    NEW(scratch, points, s->vertex_count);
    NEW(scratch, way, s->vertex_count);
    for (int32_t v = 0; v < s->vertex_count; v++)
        points[v] = s->vertices[v].point;
    for (int step = 0; step < 2 * PASSES; step++) {
        for (int32_t v = 0; v < s->vertex_count; v++)
            way[v] = way_to_neighbours(s, points, v);
        for (int32_t v = 0; v < s->vertex_count; v++)
            points[v] = vec3_plus(points[v], step % 2 ? AWAY : TOWARDS, way[v]);
    }
    return surface_move_without_crossing(s, points);
}
