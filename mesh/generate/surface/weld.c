/* From loose triangles to triangles that share their corners. */
#include <stdlib.h>
#include <string.h>

#include "mesh/generate/surface/equals.h"
#include "mesh/generate/surface/steps.h"

/* The widest seam that is closed: a fraction of the coordinates, which files give to six or seven
 * digits, and of the edges along it. */
static const double SEAM_ROUNDING = 1e-5, SEAM_EDGE = 0.02;

/* Of length just under 1. */
static const Vec3 SKEW = {0.4363, 0.5417, 0.7183};

/* Corners are rounded to a fine grid, so that zero and 1e-17 are one place. */
static Error *find_equal_corners(const Soup *soup, int32_t *first) {
    int32_t count = 3 * soup->count;
    double extent = 0;
    for (int32_t i = 0; i < count; i++)
        extent = fmax(extent, vec3_distance(soup->corners[i], soup->corners[0]));
    if (!(extent > 1e-40 && extent < 1e40))
        return error_input(
            "the surface is empty, or its size (%g) is out of range: export it again", extent);
    SCRATCH(scratch);
    int32_t(*keys)[3];
    NEW(scratch, keys, count);
    for (int32_t i = 0; i < count; i++) {
        Vec3 x = vec3_times(1e9 / extent, vec3_minus(soup->corners[i], soup->corners[0]));
        keys[i][0] = (int32_t)lround(x.x);
        keys[i][1] = (int32_t)lround(x.y);
        keys[i][2] = (int32_t)lround(x.z);
    }
    return find_equal_keys(keys, sizeof *keys, count, first);
}

/* An end of an edge that no second triangle shares. */
typedef struct {
    int32_t corner;
    double reach;    /* within which another is the same point */
    double position; /* along a direction that no model favours */
} LooseEnd;

static int by_position(const void *a, const void *b) {
    const LooseEnd *p = a, *q = b;
    return p->position != q->position ? (p->position > q->position) - (p->position < q->position)
                                      : p->corner - q->corner;
}

/* `shared` receives, for each side, whether another has the same two ends. */
static Error *find_shared_sides(const int32_t *first, int32_t sides, bool *shared) {
    SCRATCH(scratch);
    int32_t(*keys)[2], *same;
    NEW(scratch, keys, sides);
    NEW(scratch, same, sides);
    for (int32_t side = 0; side < sides; side++) {
        int32_t from = first[side], to = first[side_next(side)];
        keys[side][from > to] = from;
        keys[side][from <= to] = to;
    }
    TRY(find_equal_keys(keys, sizeof *keys, sides, same));
    for (int32_t side = 0; side < sides; side++)
        shared[side] = shared[same[side]] = same[side] != side;
    return NULL;
}

static Error *list_loose_ends(Pool *pool, const Soup *soup, const int32_t *first, LooseEnd **list,
                              int32_t *count) {
    int32_t sides = 3 * soup->count;
    bool *shared;
    NEW(pool, shared, sides);
    TRY(find_shared_sides(first, sides, shared));
    double largest = 0;
    for (int32_t i = 0; i < sides; i++)
        largest = fmax(largest, vec3_length(soup->corners[i]));
    LooseEnd *ends;
    NEW(pool, ends, 0);
    for (int32_t side = 0; side < sides; side++) {
        int32_t pair[2] = {first[side], first[side_next(side)]};
        double length = vec3_distance(soup->corners[pair[0]], soup->corners[pair[1]]);
        for (int k = 0; k < 2 && !shared[side]; k++) {
            RESERVE(pool, ends, *count + 1);
            ends[(*count)++] =
                (LooseEnd){pair[k], fmin(SEAM_ROUNDING * largest, SEAM_EDGE * length),
                           vec3_dot(soup->corners[pair[k]], SKEW)};
        }
    }
    qsort(ends, *count, sizeof *ends, by_position);
    *list = ends;
    return NULL;
}

static int32_t root_of(const int32_t *first, int32_t corner) {
    while (first[corner] != corner)
        corner = first[corner];
    return corner;
}

/* Of two ends, the one with the longer reach decides. Where a cut has left a row of specks on a
 * rim, they then merge as a whole: to join the first and the last alone would pinch the surface. */
static void join_near_ends(const Soup *soup, const LooseEnd *ends, int32_t count, int32_t at,
                           int32_t *first) {
    const LooseEnd *end = &ends[at];
    for (int way = -1; way <= 1; way += 2)
        for (int32_t i = at + way;
             i >= 0 && i < count && fabs(ends[i].position - end->position) < end->reach; i += way) {
            int32_t a = root_of(first, end->corner), b = root_of(first, ends[i].corner);
            if (vec3_distance(soup->corners[end->corner], soup->corners[ends[i].corner]) <
                end->reach)
                first[a > b ? a : b] = a > b ? b : a;
        }
}

/* A CAD program rounds each face's corners on their own. Only open edges are joined across such a
 * gap, so a surface that is already watertight keeps all its detail. */
static Error *close_seams(const Soup *soup, int32_t *first) {
    SCRATCH(scratch);
    LooseEnd *ends = NULL;
    int32_t count = 0;
    TRY(list_loose_ends(scratch, soup, first, &ends, &count));
    for (int32_t i = 0; i < count; i++)
        join_near_ends(soup, ends, count, i, first);
    for (int32_t corner = 0; corner < 3 * soup->count; corner++)
        first[corner] = root_of(first, corner);
    return NULL;
}

static int ascending(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

Error *surface_weld(Pool *pool, const Soup *soup, Surface *surface) {
    SCRATCH(scratch);
    int32_t *first, *same_triangle, *vertex_of, (*sorted)[3];
    NEW(scratch, first, (size_t)3 * soup->count);
    TRY(find_equal_corners(soup, first));
    TRY(close_seams(soup, first));
    NEW(scratch, sorted, soup->count);
    memcpy(sorted, first, soup->count * sizeof *sorted);
    for (int32_t t = 0; t < soup->count; t++)
        qsort(sorted[t], 3, sizeof sorted[t][0], ascending);
    NEW(scratch, same_triangle, soup->count);
    TRY(find_equal_keys(sorted, sizeof *sorted, soup->count, same_triangle));

    *surface = (Surface){0};
    NEW(pool, surface->triangles, soup->count);
    NEW(scratch, vertex_of, (size_t)3 * soup->count);
    memset(vertex_of, -1, (size_t)3 * soup->count * sizeof *vertex_of);
    for (int32_t t = 0; t < soup->count; t++) {
        if (same_triangle[t] != t || sorted[t][0] == sorted[t][1] || sorted[t][1] == sorted[t][2])
            continue;
        SurfaceTriangle triangle = {.part = soup->solid ? soup->solid[t] : 0};
        for (int k = 0; k < 3; k++) {
            int32_t corner = first[3 * t + k];
            if (vertex_of[corner] < 0) {
                vertex_of[corner] = surface->vertex_count++;
                RESERVE(pool, surface->vertices, surface->vertex_count);
                surface->vertices[vertex_of[corner]] =
                    (SurfaceVertex){.point = soup->corners[corner]};
            }
            triangle.corner[k] = vertex_of[corner];
        }
        surface->triangles[surface->triangle_count++] = triangle;
    }
    return surface->triangle_count ? NULL : error_input("the surface has no area: export it again");
}
