/* The edges and corners of a surface that remeshing must keep. */
#include "mesh/generate/surface/steps.h"

/* Of 40 degrees: a coarsely faceted cylinder turns by less, and a chamfer by more. */
static const double SHARP_COSINE = 0.766;

/* A chain of sharp edges shorter than this, relative to the body's thickness, is a scan's noise. */
static const double NOISE_LENGTH = 0.5;

/* So are all sharp edges if there are more than this, on average, across that thickness. */
static const double NOISE_DENSITY = 3;

/* A triangle with next to no height has no normal to speak of. */
static bool is_sliver(const Surface *s, int32_t side) {
    double length = vec3_length(surface_along(s, side));
    double other = vec3_length(surface_along(s, side_next(side)));
    return vec3_length(surface_normal(s, side)) < 1e-6 * length * other;
}

static bool is_sharp(const Surface *s, int32_t side) {
    int32_t twin = surface_twin(s, side);
    return vec3_cosine(surface_normal(s, side), surface_normal(s, twin)) < SHARP_COSINE &&
           !is_sliver(s, side) && !is_sliver(s, twin);
}

static bool is_border(const Surface *s, int32_t side) {
    return s->triangles[side / 3].part != s->triangles[surface_twin(s, side) / 3].part;
}

/* Lists the vertices that sharp edges connect to chain[0], and returns the edges' length. */
static double follow_chain(const Surface *s, bool *seen, int32_t *chain, int32_t *count) {
    double length = 0;
    seen[chain[0]] = true;
    for (int32_t next = 0; next < *count; next++)
        FOR_EACH_SPOKE (side, s, s->vertices[chain[next]].side) {
            if (!surface_is_crease(s, side))
                continue;
            length += vec3_length(surface_along(s, side)) / 2;
            if (!seen[surface_to(s, side)])
                chain[(*count)++] = surface_to(s, side);
            seen[surface_to(s, side)] = true;
        }
    return length;
}

static Error *drop_noise(Surface *s) {
    SCRATCH(scratch);
    bool *seen;
    int32_t *chain;
    NEW_ZERO(scratch, seen, s->vertex_count);
    NEW(scratch, chain, s->vertex_count);
    double total = 0, radius = surface_radius(s);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        total += surface_is_crease(s, side) * vec3_length(surface_along(s, side)) / 2;
    double noise = total * radius > NOISE_DENSITY * s->area ? INFINITY : NOISE_LENGTH * radius;
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++) {
        int32_t count = 1;
        chain[0] = vertex;
        if (seen[vertex] || follow_chain(s, seen, chain, &count) > noise)
            continue;
        for (int32_t i = 0; i < count; i++)
            FOR_EACH_SPOKE (side, s, s->vertices[chain[i]].side)
                surface_join(s, side, surface_twin(s, side), false);
    }
    return NULL;
}

Error *surface_find_creases(Surface *s) {
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        if (side < surface_twin(s, side))
            surface_join(s, side, surface_twin(s, side), !is_border(s, side) && is_sharp(s, side));
    TRY(drop_noise(s));
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        s->triangles[side / 3].crease[side % 3] |= is_border(s, side);

    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++) {
        int32_t creases[2];
        int count = surface_creases_at(s, vertex, creases);
        s->vertices[vertex].pinned = count == 2
                                         ? -vec3_cosine(surface_along(s, creases[0]),
                                                        surface_along(s, creases[1])) < SHARP_COSINE
                                         : count > 0;
    }
    return NULL;
}
