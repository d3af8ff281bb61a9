/* Compares the normals round a vertex or an edge before a change and after it. */
#include "mesh/generate/surface/spoiling.h"

/* No change may tilt a triangle by more than the angle with this cosine. */
static const double TILT_COSINE = 0.7;

/* A triangle with less area than this, relative to its base squared, may not lose half of it. */
static const double SLIVER_AREA = 1e-3;

/* A sliver's own normal means little, so this much of a neighbour's is added to each. */
static const double BORROWED_NORMAL = 0.01;

/* Of the sharpest turn that remeshing may make: 80 degrees in a sheet, and 150 at a crease. */
static const double SHEET_COSINE = 0.17, CREASE_COSINE = -0.87;

/* Whether it is a fold if the triangles that replace those at `side` have these normals. */
static bool is_fold(const Surface *s, int32_t side, Vec3 near, Vec3 far) {
    double after = vec3_cosine(near, far);
    return after < (surface_is_crease(s, side) ? CREASE_COSINE : SHEET_COSINE) &&
           after < surface_turn_cosine(s, side);
}

static Vec3 normal_across(const Surface *s, int32_t side) {
    return surface_normal(s, surface_twin(s, side));
}

static Vec3 moved_normal(const Surface *s, int32_t spoke, Vec3 point) {
    return triangle_normal(point, surface_head(s, spoke), surface_apex(s, spoke));
}

bool surface_move_tilts(const Surface *s, int32_t first, Vec3 point, bool merging) {
    FOR_EACH_SPOKE (spoke, s, first) {
        if (merging && (spoke == first || surface_turn(s, spoke) == first))
            continue;
        int32_t rim = side_next(spoke);
        Vec3 before = surface_normal(s, spoke), after = moved_normal(s, spoke, point);
        if (!surface_is_crease(s, rim))
            before = vec3_plus(before, BORROWED_NORMAL, normal_across(s, rim));
        double base = vec3_length(surface_along(s, rim));
        if (vec3_cosine(before, after) < TILT_COSINE ||
            vec3_length(after) < fmin(SLIVER_AREA * base * base, vec3_length(before) / 2))
            return true;
    }
    return false;
}

bool surface_move_folds(const Surface *s, int32_t first, Vec3 point, bool merging) {
    FOR_EACH_SPOKE (spoke, s, first) {
        int32_t next = surface_turn(s, spoke), rim = side_next(spoke);
        bool vanishes = merging && (spoke == first || next == first);
        bool next_vanishes = merging && (next == first || surface_turn(s, next) == first);
        Vec3 here = vanishes ? normal_across(s, rim) : moved_normal(s, spoke, point);
        Vec3 there =
            next_vanishes ? normal_across(s, side_next(next)) : moved_normal(s, next, point);
        if (!vanishes && is_fold(s, rim, here, normal_across(s, rim)))
            return true;
        /* The outer edge of a triangle that vanishes is laid on the spoke beside it. */
        int32_t seam = vanishes ? rim : next_vanishes ? side_next(next) : next;
        if (!(vanishes && next_vanishes) &&
            is_fold(s, surface_is_crease(s, next) ? next : seam, here, there))
            return true;
    }
    return false;
}

bool surface_flip_folds(const Surface *s, int32_t side) {
    for (int half = 0; half < 2; half++, side = surface_twin(s, side)) {
        int32_t twin = surface_twin(s, side), ours = side_previous(side), theirs = side_next(twin);
        Vec3 normal =
            triangle_normal(surface_tail(s, side), surface_apex(s, twin), surface_apex(s, side));
        if (is_fold(s, ours, normal, normal_across(s, ours)) ||
            is_fold(s, theirs, normal, normal_across(s, theirs)))
            return true;
    }
    return false;
}
