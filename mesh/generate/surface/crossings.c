/* Two triangles cross if an edge of one pierces the other. Candidates are found by halving space
 * until few triangles are left, which suits long needles and tiny triangles alike. */
#include "mesh/generate/surface/crossings.h"

#include "mesh/generate/surface/places.h"

/* So many triangles are compared pair by pair. So are more, once halving leaves each half with this
 * share of them, whichever way it is done. */
enum { FEW = 24 };
static const double STUCK = 0.9;

/* An edge that meets a plane at less than this angle, in radians, is taken to lie in it. */
static const double GRAZING = 1e-6;

typedef struct {
    double low[3], high[3];
} Bounds;

typedef struct {
    const Surface *s;
    Bounds *bounds;
    bool *crossed;
    Crossings *found;
} Search;

static Bounds bounds_of(const Surface *s, int32_t triangle) {
    double x[9];
    Bounds box;
    for (int corner = 0; corner < 3; corner++)
        vec3_store(x, corner, surface_tail(s, 3 * triangle + corner));
    for (int k = 0; k < 3; k++) {
        box.low[k] = fmin(fmin(x[k], x[3 + k]), x[6 + k]);
        box.high[k] = fmax(fmax(x[k], x[3 + k]), x[6 + k]);
    }
    return box;
}

static bool overlap(const Bounds *a, const Bounds *b) {
    for (int k = 0; k < 3; k++)
        if (a->low[k] > b->high[k] || b->low[k] > a->high[k])
            return false;
    return true;
}

static bool pierces(const Surface *s, int32_t side, int32_t triangle, Vec3 *place) {
    for (int k = 0; k < 3; k++)
        if (s->triangles[triangle].corner[k] == surface_from(s, side) ||
            s->triangles[triangle].corner[k] == surface_to(s, side))
            return false;
    Vec3 normal = vec3_unit(surface_normal(s, 3 * triangle)), along = surface_along(s, side);
    double rise = vec3_dot(along, normal);
    if (!(fabs(rise) > GRAZING * vec3_length(along)))
        return false;
    double t =
        vec3_dot(vec3_minus(surface_tail(s, 3 * triangle), surface_tail(s, side)), normal) / rise;
    if (t < 0 || t > 1)
        return false;
    Vec3 point = vec3_plus(surface_tail(s, side), t, along);
    for (int32_t rim = 3 * triangle; rim < 3 * triangle + 3; rim++)
        if (vec3_dot(triangle_normal(surface_tail(s, rim), surface_head(s, rim), point), normal) <
            0)
            return false;
    *place = point;
    return true;
}

static void mark(Search *search, int32_t triangle) {
    if (!search->crossed[triangle])
        search->found->triangles[search->found->count++] = triangle;
    search->crossed[triangle] = true;
}

static void compare_pairs(Search *search, const int32_t *triangles, int32_t count) {
    for (const int32_t *a = triangles; a < triangles + count; a++)
        for (const int32_t *b = triangles; b < a; b++)
            for (int k = 0; k < 3 && overlap(&search->bounds[*a], &search->bounds[*b]); k++)
                if (pierces(search->s, 3 * *a + k, *b, &search->found->place) ||
                    pierces(search->s, 3 * *b + k, *a, &search->found->place)) {
                    mark(search, *a);
                    mark(search, *b);
                }
}

typedef struct {
    int axis;
    double at;
} Cut;

static bool reaches(const Bounds *box, Cut cut, int half) {
    return half ? box->high[cut.axis] >= cut.at : box->low[cut.axis] <= cut.at;
}

/* Through the triangles' mean centre, across the axis that leaves the fewest in the fuller half. */
static int32_t choose_cut(const Search *search, const int32_t *triangles, int32_t count,
                          Cut *best) {
    int32_t fewest = INT32_MAX;
    for (int axis = 0; axis < 3; axis++) {
        Cut cut = {axis, 0};
        int32_t in[2] = {0};
        for (int32_t i = 0; i < count; i++) {
            const Bounds *box = &search->bounds[triangles[i]];
            cut.at += (box->low[axis] + box->high[axis]) / (2.0 * count);
        }
        for (int32_t i = 0; i < count; i++)
            for (int half = 0; half < 2; half++)
                in[half] += reaches(&search->bounds[triangles[i]], cut, half);
        if (in[in[1] > in[0]] < fewest) {
            fewest = in[in[1] > in[0]];
            *best = cut;
        }
    }
    return fewest;
}

static Error *search_among(Search *search, const int32_t *triangles, int32_t count) {
    Cut cut = {0};
    if (count <= FEW || choose_cut(search, triangles, count, &cut) > STUCK * count) {
        compare_pairs(search, triangles, count);
        return NULL;
    }
    SCRATCH(scratch);
    int32_t *some;
    NEW(scratch, some, count);
    for (int half = 0; half < 2; half++) {
        int32_t kept = 0;
        for (int32_t i = 0; i < count; i++)
            if (reaches(&search->bounds[triangles[i]], cut, half))
                some[kept++] = triangles[i];
        TRY(search_among(search, some, kept));
    }
    return NULL;
}

Error *surface_find_crossings(Pool *pool, const Surface *s, Crossings *crossings) {
    SCRATCH(scratch);
    Search search = {.s = s, .found = crossings};
    int32_t *all;
    *crossings = (Crossings){0};
    NEW(pool, crossings->triangles, s->triangle_count);
    NEW(scratch, search.bounds, s->triangle_count);
    NEW_ZERO(scratch, search.crossed, s->triangle_count);
    NEW(scratch, all, s->triangle_count);
    for (int32_t t = 0; t < s->triangle_count; t++) {
        all[t] = t;
        search.bounds[t] = bounds_of(s, t);
    }
    return search_among(&search, all, s->triangle_count);
}

Error *crossings_refuse(const Crossings *crossings) {
    return error_input("the surface cannot be filled, as it cuts through itself at %s: repair it "
                       "in a mesh editor",
                       surface_place(crossings->place).text);
}

Error *surface_move_without_crossing(Surface *s, const Vec3 *points) {
    SCRATCH(scratch);
    Vec3 *old;
    NEW(scratch, old, s->vertex_count);
    for (int32_t v = 0; v < s->vertex_count; v++) {
        old[v] = s->vertices[v].point;
        s->vertices[v].point = points[v];
    }
    for (bool changed = true; changed;) {
        Crossings crossings;
        TRY(surface_find_crossings(scratch, s, &crossings));
        changed = false;
        for (int32_t i = 0; i < 3 * crossings.count; i++) {
            int32_t v = s->triangles[crossings.triangles[i / 3]].corner[i % 3];
            changed |= vec3_distance(s->vertices[v].point, old[v]) > 0;
            s->vertices[v].point = old[v];
        }
        pool_free(scratch, crossings.triangles);
    }
    return NULL;
}
