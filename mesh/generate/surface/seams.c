/* Hands the pinned vertices of each outline to the other of its pair, by splitting edges there. */
#include "mesh/generate/surface/seams.h"

#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/outline.h"

/* A vertex within this fraction of an edge's length from a place is at that place. */
static const double AT_VERTEX = 1e-3;

/* A corner of the cell gets to the opposite one through three pairs. */
enum { PASSES = 3 };

/* Sees that `outline` has a pinned vertex at `point`. One within `reach` is moved there. */
static Error *pin_at(Pool *pool, Surface *s, Outline outline, Vec3 point, double reach) {
    int32_t corner = outline_nearest_start(s, outline, point, true);
    if (corner != NO_SIDE && vec3_distance(surface_tail(s, corner), point) <= reach) {
        s->vertices[surface_from(s, corner)].point = point;
        return NULL;
    }
    double gap;
    int32_t side = outline_nearest_side(s, outline, point, &gap);
    bool nearer_head =
        vec3_distance(surface_head(s, side), point) < vec3_distance(surface_tail(s, side), point);
    SurfaceVertex *end = &s->vertices[nearer_head ? surface_to(s, side) : surface_from(s, side)];
    if (vec3_distance(end->point, point) <= AT_VERTEX * vec3_length(surface_along(s, side))) {
        end->point = point;
        end->pinned = true;
        return NULL;
    }
    return surface_split(pool, s, side,
                         (SurfaceVertex){.point = point, .pinned = true, .size = end->size});
}

/* From the sheet with this value of `pairing` to the other of its pair. */
static Error *hand_on(Pool *pool, Surface *s, int pairing, double reach) {
    SCRATCH(scratch);
    Outline from, to;
    Vec3 *points, shift = surface_shift(s, pairing);
    int32_t count = 0;
    TRY(surface_find_outline(scratch, s, pairing, &from));
    NEW(scratch, points, from.count);
    for (int32_t i = 0; i < from.count; i++)
        if (s->vertices[surface_from(s, from.sides[i])].pinned)
            points[count++] = vec3_plus(surface_tail(s, from.sides[i]), 1, shift);
    TRY(surface_find_outline(scratch, s, -pairing, &to));
    for (int32_t i = 0; i < count; i++) {
        int32_t first_new = 3 * s->triangle_count;
        TRY(pin_at(pool, s, to, points[i], reach));
        TRY(outline_renew(scratch, s, -pairing, first_new, &to));
    }
    return NULL;
}

static Error *share_pins(Pool *pool, Surface *s, double reach) {
    for (int pass = 0; pass < PASSES; pass++)
        for (int pairing = 1; pairing <= s->pair_count; pairing++) {
            TRY(hand_on(pool, s, pairing, reach));
            TRY(hand_on(pool, s, -pairing, reach));
        }
    return NULL;
}

static void pin_seams(Surface *s, bool of_copies_too) {
    for (int32_t side = 0; side < 3 * s->triangle_count; side++) {
        bool borders_copy = s->triangles[side / 3].pairing < 0 ||
                            s->triangles[surface_twin(s, side) / 3].pairing < 0;
        if (surface_is_seam(s, side) && (of_copies_too || !borders_copy))
            s->vertices[surface_from(s, side)].pinned = true;
    }
}

Error *surface_share_corners(Pool *pool, Surface *s) {
    return share_pins(pool, s, outline_tolerance(s));
}

Error *surface_share_master_seams(Pool *pool, Surface *s) {
    pin_seams(s, false);
    return share_pins(pool, s, 0);
}

Error *surface_share_all_seams(Pool *pool, Surface *s) {
    pin_seams(s, true);
    return share_pins(pool, s, 0);
}
