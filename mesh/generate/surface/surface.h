/* A closed, oriented surface of triangles that knows its neighbours.
 *
 * Side 3t + k of triangle t runs from its corner k to the next. Its twin is the same edge, run the
 * other way, in the triangle next door. */
#pragma once

#include "base/pool.h"
#include "mesh/vec3.h"

enum { NO_SIDE = -1, UNPAIRED = 0 };

typedef struct {
    Vec3 point;
    int32_t side; /* one that leaves it; NO_SIDE once it is removed */
    bool pinned;  /* a corner, where creases meet, end or kink */
    double size;  /* wanted for the edges here, while remeshing */
} SurfaceVertex;

typedef struct {
    int32_t corner[3], twin[3];
    bool crease[3]; /* a sharp edge, the outline of a flat face, or a border between parts */
    bool removed;
    bool inward;      /* its normal points into the fluid, as do all of its shell */
    bool on_obstacle; /* its shell is not the outside */
    int shell;        /* the connected piece of the surface */
    int part;
    int face;     /* within the wall that we made up, an index into Naming.faces; else NO_FACE */
    int pairing;  /* k on the master of periodic pair k, from 1; -k on its copy; else UNPAIRED */
    int32_t home; /* while remeshing: a triangle of the original nearby, not across a crease */
} SurfaceTriangle;

/* Only on a clean surface do the sharp edges mean something. */
typedef enum { TEXTURE_CLEAN, TEXTURE_NOISY, TEXTURE_VOXELS } Texture;

typedef struct {
    int32_t vertex_count, triangle_count;
    SurfaceVertex *vertices;
    SurfaceTriangle *triangles;
    int part_count, cap_count; /* the first parts are the caps of the open ends */
    const char **part_names;
    double area, volume, *part_areas; /* of the file's own triangles and the caps */
    Texture texture;
    int pair_count; /* of flat sheets that are meshed alike */
    Vec3 *shifts;   /* from each master to its copy */

    /* If the triangles approximate a known shape: moves a point that is near onto it. */
    Vec3 (*snap)(Vec3 point);
} Surface;

/* That of the tube with the same ratio of volume to area. */
static inline double surface_radius(const Surface *s) {
    return 2 * s->volume / s->area;
}

/* About the length of an edge, if they are alike. */
static inline double surface_mean_size(const Surface *s) {
    return sqrt(2 * s->area / s->triangle_count);
}

static inline int32_t side_next(int32_t side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline int32_t side_previous(int32_t side) {
    return side % 3 == 0 ? side + 2 : side - 1;
}

static inline int32_t surface_twin(const Surface *s, int32_t side) {
    return s->triangles[side / 3].twin[side % 3];
}

static inline int32_t surface_from(const Surface *s, int32_t side) {
    return s->triangles[side / 3].corner[side % 3];
}

static inline int32_t surface_to(const Surface *s, int32_t side) {
    return surface_from(s, side_next(side));
}

static inline bool surface_is_crease(const Surface *s, int32_t side) {
    return s->triangles[side / 3].crease[side % 3];
}

/* Whether it is on the outline of a paired sheet. */
static inline bool surface_is_seam(const Surface *s, int32_t side) {
    return s->triangles[side / 3].pairing != s->triangles[surface_twin(s, side) / 3].pairing;
}

/* From the sheet with this value of `pairing` to the other of its pair. */
static inline Vec3 surface_shift(const Surface *s, int pairing) {
    return pairing > 0 ? s->shifts[pairing - 1] : vec3_times(-1, s->shifts[-pairing - 1]);
}

/* Where a side starts, where it ends, and the third corner of its triangle. */
static inline Vec3 surface_tail(const Surface *s, int32_t side) {
    return s->vertices[surface_from(s, side)].point;
}

static inline Vec3 surface_head(const Surface *s, int32_t side) {
    return surface_tail(s, side_next(side));
}

static inline Vec3 surface_apex(const Surface *s, int32_t side) {
    return surface_tail(s, side_previous(side));
}

static inline Vec3 surface_along(const Surface *s, int32_t side) {
    return vec3_minus(surface_head(s, side), surface_tail(s, side));
}

/* Of the side's triangle; its length is the area. */
static inline Vec3 surface_normal(const Surface *s, int32_t side) {
    return triangle_normal(surface_tail(s, side), surface_head(s, side), surface_apex(s, side));
}

static inline Vec3 surface_centre(const Surface *s, int32_t side) {
    Vec3 sum = vec3_plus(surface_tail(s, side), 1, surface_head(s, side));
    return vec3_times(1.0 / 3, vec3_plus(sum, 1, surface_apex(s, side)));
}

static inline int32_t surface_longest_side(const Surface *s, int32_t triangle) {
    int32_t longest = 3 * triangle;
    for (int32_t side = longest + 1; side < 3 * triangle + 3; side++)
        if (vec3_length(surface_along(s, side)) > vec3_length(surface_along(s, longest)))
            longest = side;
    return longest;
}

/* A triangle with next to no height has no normal to speak of. */
static inline bool surface_is_sliver(const Surface *s, int32_t side) {
    double length = vec3_length(surface_along(s, side));
    double other = vec3_length(surface_along(s, side_next(side)));
    return vec3_length(surface_normal(s, side)) < 1e-6 * length * other;
}

/* Of the angle through which the surface turns at a side. */
static inline double surface_turn_cosine(const Surface *s, int32_t side) {
    return vec3_cosine(surface_normal(s, side), surface_normal(s, surface_twin(s, side)));
}

/* The next side that leaves the same vertex. */
static inline int32_t surface_turn(const Surface *s, int32_t side) {
    return surface_twin(s, side_previous(side));
}

/* Loops over the sides that leave the vertex that `first` leaves. */
#define FOR_EACH_SPOKE(side, s, first)                                                             \
    for (int32_t first_##side = (first), (side) = first_##side; (side) != NO_SIDE;                 \
         (side) = surface_turn(s, side), (side) = (side) == first_##side ? NO_SIDE : (side))

static inline void surface_join(Surface *s, int32_t side, int32_t twin, bool crease) {
    s->triangles[side / 3].twin[side % 3] = twin;
    s->triangles[twin / 3].twin[twin % 3] = side;
    s->triangles[side / 3].crease[side % 3] = s->triangles[twin / 3].crease[twin % 3] = crease;
}

/* How many creases leave a vertex. `creases` receives the first two. */
static inline int surface_creases_at(const Surface *s, int32_t vertex, int32_t creases[2]) {
    int count = 0;
    FOR_EACH_SPOKE (side, s, s->vertices[vertex].side)
        if (surface_is_crease(s, side) && count++ < 2)
            creases[count - 1] = side;
    return count;
}
