#include "mesh/surface/sizes.h"

/* The angle in radians through which one edge may turn: twelve edges round a branch, or as few as
 * six on a mesh so coarse that the main vessel has no more. */
static const double TURN_FINE = 0.5, TURN_COARSE = 1.1;

static const double SMALLEST_FRACTION = 0.04;

/* Size gained per unit of distance. */
static const double GROWTH = 0.4;

/* The unit normal at a smooth vertex; zero on a crease, where there is none. */
static Vector normal_at(const Surface *s, int32_t vertex) {
    Vector sum = {0};
    FOR_EACH_SPOKE (side, s, s->vertices[vertex].side) {
        if (surface_is_crease(s, side))
            return (Vector){0};
        sum = vector_plus(sum, 1, surface_normal(s, side));
    }
    return vector_unit(sum);
}

static double crease_curvature(const Surface *s, int32_t vertex) {
    int32_t creases[2];
    if (s->vertices[vertex].pinned || surface_creases_at(s, vertex, creases) != 2)
        return 0;
    Vector a = surface_along(s, creases[0]), b = surface_along(s, creases[1]);
    double turn = vector_length(vector_plus(vector_unit(a), 1, vector_unit(b)));
    return 2 * turn / (vector_length(a) + vector_length(b));
}

/* Over all the edges at once, so that one very short edge counts for little. On a cylinder the
 * mean square over all directions is half that round it. */
static double curvature(const Surface *s, const Vector *normals, int32_t vertex) {
    if (vector_length(normals[vertex]) == 0)
        return crease_curvature(s, vertex);
    double turns = 0, lengths = 0;
    FOR_EACH_SPOKE (side, s, s->vertices[vertex].side) {
        Vector other = normals[surface_to(s, side)], along = surface_along(s, side);
        Vector turn = vector_minus(other, normals[vertex]);
        turns += vector_dot(other, other) * vector_dot(turn, turn);
        lengths += vector_dot(along, along);
    }
    return sqrt(2 * turns / lengths);
}

static void grade(Surface *s) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
            double from = s->vertices[surface_from(s, side)].size;
            double *to = &s->vertices[surface_to(s, side)].size;
            if (*to <= from)
                continue;
            double limit = from + GROWTH * vector_length(surface_along(s, side));
            if (*to > 1.02 * limit) {
                *to = limit;
                changed = true;
            }
        }
    }
}

Error *surface_choose_sizes(Surface *s, double largest) {
    SCRATCH(scratch);
    Vector *normals;
    NEW(scratch, normals, s->vertex_count);
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++)
        normals[vertex] = normal_at(s, vertex);
    double turn = fmin(fmax(1.5 * largest / surface_radius(s), TURN_FINE), TURN_COARSE);
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++) {
        double bend = curvature(s, normals, vertex);
        s->vertices[vertex].size =
            bend * largest > turn ? fmax(turn / bend, SMALLEST_FRACTION * largest) : largest;
    }
    grade(s);
    return NULL;
}
