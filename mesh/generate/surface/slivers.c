/* Mends the slivers that CAD programs leave where a corner of one face lies on an edge of another.
 * Rounding decides which way such a triangle faces, so it may overlap its neighbour. Flipping its
 * long edge shares it out between the two halves of that neighbour. */
#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/steps.h"

/* Heights, relative to the long edge: of a triangle that is all rounding, and of one that is taken
 * for a fault if it is folded right over. */
static const double ROUNDING_HEIGHT = 1e-4, FOLDED_HEIGHT = 2e-2;

/* Of the angles beyond which a sliver is upright, and folded. */
static const double UPRIGHT_COSINE = 0.766, FOLDED_COSINE = -0.99;

/* A flip may uncover another sliver, but those come in short rows. */
enum { SWEEPS_MAX = 20 };

/* An edge under this fraction of a voxel is a speck. A cluster of them takes a few sweeps. */
static const double SPECK_LENGTH = 0.01;
enum { SPECK_SWEEPS = 3 };

static bool is_faulty(const Surface *s, int32_t side) {
    Vec3 along = surface_along(s, side);
    double height = 2 * vec3_length(surface_normal(s, side)) / vec3_dot(along, along);
    if (!(height < FOLDED_HEIGHT))
        return false;
    double cosine = surface_turn_cosine(s, side);
    return cosine < (height < ROUNDING_HEIGHT ? UPRIGHT_COSINE : FOLDED_COSINE);
}

/* Whether the apex lies over the edge, and both new triangles face the way of the neighbour. */
static bool flip_mends(const Surface *s, int32_t side) {
    int32_t twin = surface_twin(s, side);
    Vec3 a = surface_tail(s, side), b = surface_head(s, side);
    Vec3 c = surface_apex(s, side), d = surface_apex(s, twin), wanted = surface_normal(s, twin);
    return vec3_cosine(vec3_minus(a, c), vec3_minus(b, c)) < -UPRIGHT_COSINE &&
           vec3_cosine(triangle_normal(a, d, c), wanted) > UPRIGHT_COSINE &&
           vec3_cosine(triangle_normal(b, c, d), wanted) > UPRIGHT_COSINE;
}

void surface_mend_slivers(Surface *s) {
    bool changed = true;
    for (int sweep = 0; changed && sweep < SWEEPS_MAX; sweep++) {
        changed = false;
        for (int32_t side = 0; side < 3 * s->triangle_count; side++)
            if (is_faulty(s, side) && flip_mends(s, side) && surface_can_flip(s, side)) {
                s->triangles[side / 3].part = s->triangles[surface_twin(s, side) / 3].part;
                surface_flip(s, side);
                changed = true;
            }
    }
}

Error *surface_drop_specks(Surface *s) {
    double shortest = SPECK_LENGTH * surface_mean_size(s);
    for (int sweep = 0; sweep < SPECK_SWEEPS; sweep++)
        for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
            int32_t creases[2];
            if (!s->triangles[side / 3].removed && vec3_length(surface_along(s, side)) < shortest &&
                surface_creases_at(s, surface_from(s, side), creases) <= 2 &&
                surface_can_collapse(s, side))
                surface_collapse(s, side);
        }
    TRY(surface_compact(s));
    surface_mend_slivers(s);
    return NULL;
}
