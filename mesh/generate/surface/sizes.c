/* Sizes go by the curvature, and grow only gradually from where they are small. */
#include "mesh/generate/surface/sizes.h"

/* The angle in radians through which one edge may turn: twelve edges round a branch, or as few as
 * six on a mesh so coarse that the main vessel has no more. Curved edges stand for the shape in all
 * refinements, so there are at least eight. */
static const double TURN_FINE = 0.5, TURN_COARSE = 1.1, TURN_CURVED = 0.8;

/* Bounds on the size: a fraction of the largest, and a multiple of the body's own thickness. */
static const double SMALLEST_FRACTION = 0.03, LARGEST_IN_RADII = 6;

/* The largest size at a fixed edge of a seam, for an edge of length 1. */
static const double SIZE_IN_SEAMS = 1.3;

/* Size gained per unit of distance. */
static const double GROWTH = 0.4;

/* Grading ends sooner if it leaves a size that is only this much too large. */
static const double SLACK = 1.02;

/* An edge may turn through this many times the angle that it spans on the main vessel. */
static const double TURN_RATIO = 1.5;

/* The curvature tensor integrated over a patch, after Cohen-Steiner and Morvan (2003): the sum of
 * e e^T times the angle and the length of each edge e. Needle-shaped triangles do not upset it. */
typedef struct {
    Vec3 diagonal, off_diagonal;
    double area;
} Bending;

static void add_bending(Bending *sum, Bending part) {
    sum->diagonal = vec3_plus(sum->diagonal, 1, part.diagonal);
    sum->off_diagonal = vec3_plus(sum->off_diagonal, 1, part.off_diagonal);
    sum->area += part.area;
}

/* Over half of an edge and a third of its triangle. */
static Bending bending_of(const Surface *s, int32_t side) {
    Vec3 along = surface_along(s, side), e = vec3_unit(along);
    Vec3 near = surface_normal(s, side), far = surface_normal(s, surface_twin(s, side));
    double angle = atan2(vec3_dot(vec3_cross(near, far), e), vec3_dot(near, far));
    Vec3 w = vec3_times(surface_is_crease(s, side) ? 0 : angle / 2, along);
    return (Bending){{w.x * e.x, w.y * e.y, w.z * e.z},
                     {w.y * e.z, w.z * e.x, w.x * e.y},
                     vec3_length(near) / 3};
}

static double crease_curvature(const Surface *s, int32_t vertex) {
    int32_t creases[2];
    if (s->vertices[vertex].pinned || surface_creases_at(s, vertex, creases) != 2)
        return 0;
    Vec3 a = surface_along(s, creases[0]), b = surface_along(s, creases[1]);
    double turn = vec3_length(vec3_plus(vec3_unit(a), 1, vec3_unit(b)));
    return 2 * turn / (vec3_length(a) + vec3_length(b));
}

/* Over the neighbours too, which evens out noise and the facets of a coarse original. */
static double curvature(const Surface *s, const Bending *bendings, int32_t vertex) {
    Bending sum = bendings[vertex];
    FOR_EACH_SPOKE (side, s, s->vertices[vertex].side)
        add_bending(&sum, bendings[surface_to(s, side)]);
    double norm = sqrt(vec3_dot(sum.diagonal, sum.diagonal) +
                       2 * vec3_dot(sum.off_diagonal, sum.off_diagonal));
    return fmax(norm / sum.area, crease_curvature(s, vertex));
}

static void grade(Surface *s) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
            double from = s->vertices[surface_from(s, side)].size;
            double *to = &s->vertices[surface_to(s, side)].size;
            if (*to <= from)
                continue;
            double limit = from + GROWTH * vec3_length(surface_along(s, side));
            if (*to > SLACK * limit) {
                *to = limit;
                changed = true;
            }
        }
    }
}

/* The edges that the other side of a periodic pair has dictated may be short. */
static void limit_by_seams(Surface *s, double smallest) {
    for (int32_t side = 0; s->pair_count > 0 && side < 3 * s->triangle_count; side++) {
        SurfaceVertex *from = &s->vertices[surface_from(s, side)];
        if (surface_is_seam(s, side) && from->pinned && s->vertices[surface_to(s, side)].pinned)
            from->size = fmin(from->size,
                              fmax(SIZE_IN_SEAMS * vec3_length(surface_along(s, side)), smallest));
    }
}

Error *surface_choose_sizes(Surface *s, double largest, bool curved, const double *limits) {
    SCRATCH(scratch);
    Bending *bendings;
    NEW_ZERO(scratch, bendings, s->vertex_count);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        add_bending(&bendings[surface_from(s, side)], bending_of(s, side));
    largest = fmin(largest, LARGEST_IN_RADII * surface_radius(s));
    double turn = fmin(fmax(TURN_RATIO * largest / surface_radius(s), TURN_FINE),
                       curved ? TURN_CURVED : TURN_COARSE);
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++) {
        double bend = curvature(s, bendings, vertex);
        s->vertices[vertex].size =
            bend * largest > turn ? fmax(turn / bend, SMALLEST_FRACTION * largest) : largest;
    }
    for (int32_t side = 0; limits && side < 3 * s->triangle_count; side++) {
        double *size = &s->vertices[surface_from(s, side)].size;
        *size = fmin(*size, limits[s->triangles[side / 3].home]);
    }
    limit_by_seams(s, SMALLEST_FRACTION * largest);
    grade(s);
    return NULL;
}

void surface_grade_limits(const Surface *s, double *limits) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
            int32_t twin = surface_twin(s, side);
            double limit = limits[side / 3] +
                           GROWTH * vec3_distance(surface_centre(s, side), surface_centre(s, twin));
            if (limits[twin / 3] > SLACK * limit) {
                limits[twin / 3] = limit;
                changed = true;
            }
        }
    }
}
