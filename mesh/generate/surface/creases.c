/* The edges and corners of a surface that remeshing must keep. */
#include "mesh/generate/surface/flats.h"
#include "mesh/generate/surface/steps.h"

/* A chain of sharp edges shorter than this, relative to the body's thickness, is a scan's noise. */
static const double NOISE_LENGTH = 0.5;

/* So are all sharp edges if there are more than this, on average, across that thickness. */
static const double NOISE_DENSITY = 3;

/* So are they if they have many corners, which are on average only a few triangles apart, and less
 * than the body is thick. */
static const double JAGGED_CORNERS = 100, JAGGED_EDGES = 6, JAGGED_RADII = 1.5;

/* Marching cubes make no edge that is this many times longer than the mean. */
static const double VOXEL_EDGE_RATIO = 3;

static bool is_sharp(const Surface *s, int32_t side) {
    return surface_turn_cosine(s, side) < NAMING_SHARP_COSINE && !surface_is_sliver(s, side) &&
           !surface_is_sliver(s, surface_twin(s, side));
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

/* Where creases meet, end or kink. */
static bool is_corner(const Surface *s, int32_t vertex) {
    int32_t creases[2];
    int count = surface_creases_at(s, vertex, creases);
    if (count != 2)
        return count > 0;
    return -vec3_cosine(surface_along(s, creases[0]), surface_along(s, creases[1])) <
           NAMING_SHARP_COSINE;
}

static Texture find_texture(const Surface *s) {
    double sharp = 0, mean = 0, longest = 0, radius = surface_radius(s);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
        double length = vec3_length(surface_along(s, side));
        sharp += surface_is_crease(s, side) * length / 2;
        mean += length / (3.0 * s->triangle_count);
        longest = fmax(longest, length);
    }
    int32_t corners = 0;
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++)
        corners += is_corner(s, vertex);
    bool dense = sharp * radius > NOISE_DENSITY * s->area;
    bool jagged = corners > JAGGED_CORNERS &&
                  sharp < corners * fmin(JAGGED_EDGES * mean, JAGGED_RADII * radius);
    if (longest < VOXEL_EDGE_RATIO * mean && (jagged || (dense && corners > JAGGED_CORNERS)))
        return TEXTURE_VOXELS;
    return dense ? TEXTURE_NOISY : TEXTURE_CLEAN;
}

static Error *drop_noise(Surface *s) {
    SCRATCH(scratch);
    bool *seen;
    int32_t *chain;
    NEW_ZERO(scratch, seen, s->vertex_count);
    NEW(scratch, chain, s->vertex_count);
    double noise = s->texture == TEXTURE_CLEAN ? NOISE_LENGTH * surface_radius(s) : INFINITY;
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

static void mark_sides(Surface *s, bool sharp_ones) {
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        if (side < surface_twin(s, side))
            surface_join(s, side, surface_twin(s, side),
                         sharp_ones ? !is_border(s, side) && is_sharp(s, side)
                                    : is_border(s, side));
}

void surface_find_texture(Surface *s) {
    mark_sides(s, true);
    s->texture = find_texture(s);
    mark_sides(s, false);
}

Error *surface_find_creases(Surface *s) {
    mark_sides(s, true);
    SCRATCH(scratch);
    bool *outline;
    TRY(surface_find_flat_outlines(scratch, s, &outline));
    TRY(drop_noise(s));
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        s->triangles[side / 3].crease[side % 3] |= outline[side] || is_border(s, side);

    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++)
        s->vertices[vertex].pinned = is_corner(s, vertex);
    return NULL;
}
