/* Closes the open ends of a surface. */
#include <string.h>

#include "mesh/generate/surface/steps.h"

/* An open end. Its vertices are listed in the direction in which its cap runs. */
typedef struct {
    int32_t *vertices;
    int32_t count;
    Vec3 centre, normal; /* the normal's length is the area */
    double perimeter;
} Rim;

enum { CAPS_MAX = 1000 };

/* Areas within this fraction are the same but for rounding; one under it may be a flaw. */
static const double AREA_TOLERANCE = 1e-3;

/* An opening with less area than this, relative to its perimeter squared, is a crack. */
static const double CRACK_AREA = 1e-5;

/* `i` may go round once. */
static Vec3 rim_point(const Surface *s, const Rim *rim, int32_t i) {
    return s->vertices[rim->vertices[i < rim->count ? i : i - rim->count]].point;
}

static void measure_rim(const Surface *s, Rim *rim) {
    Vec3 origin = rim_point(s, rim, 0), moment = {0};
    for (int32_t i = 0; i < rim->count; i++) {
        Vec3 a = rim_point(s, rim, i), b = rim_point(s, rim, i + 1);
        double length = vec3_distance(a, b);
        rim->perimeter += length;
        rim->normal = vec3_plus(rim->normal, 1, triangle_normal(origin, a, b));
        moment = vec3_plus(moment, length / 2, vec3_plus(a, 1, b));
    }
    rim->centre = vec3_times(1 / rim->perimeter, moment);
}

static bool have_same_area(const Rim *a, const Rim *b) {
    return fabs(vec3_length(a->normal) / vec3_length(b->normal) - 1) < AREA_TOLERANCE;
}

/* The larger, or of equals the lower on the axis along which they are furthest apart. */
static bool comes_before(const Rim *a, const Rim *b) {
    if (!have_same_area(a, b))
        return vec3_length(a->normal) > vec3_length(b->normal);
    Vec3 step = vec3_minus(b->centre, a->centre);
    double longest = fabs(step.y) > fabs(step.x) ? step.y : step.x;
    return (fabs(step.z) > fabs(longest) ? step.z : longest) > 0;
}

/* By insertion, as that order is not transitive enough for qsort. */
static void insert_rim(Rim *rims, int count, Rim rim) {
    for (; count > 0 && comes_before(&rim, &rims[count - 1]); count--)
        rims[count] = rims[count - 1];
    rims[count] = rim;
}

static Error *find_rims(Pool *pool, const Surface *s, Rim *rims, int *count) {
    int32_t *before, *list;
    NEW(pool, before, s->vertex_count);
    NEW(pool, list, s->vertex_count);
    memset(before, -1, s->vertex_count * sizeof *before);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        if (surface_twin(s, side) == NO_SIDE)
            before[surface_to(s, side)] = surface_from(s, side);
    for (int32_t start = 0; start < s->vertex_count; start++) {
        if (before[start] < 0)
            continue;
        if (*count == CAPS_MAX)
            return error_input("the surface has over %d openings, so its triangles do not share "
                               "their corners: merge close vertices in a mesh editor",
                               CAPS_MAX);
        Rim rim = {.vertices = list};
        for (int32_t vertex = start, next; (next = before[vertex]) >= 0; vertex = next) {
            list[rim.count++] = vertex;
            before[vertex] = -1;
        }
        list += rim.count;
        measure_rim(s, &rim);
        insert_rim(rims, (*count)++, rim);
    }
    return NULL;
}

/* Positive if the triangle runs the way of the rim, and the larger the better its shape. */
static double shape(const Rim *rim, Vec3 a, Vec3 b, Vec3 c) {
    double perimeter = vec3_distance(a, b) + vec3_distance(b, c) + vec3_distance(c, a);
    return vec3_dot(triangle_normal(a, b, c), rim->normal) / (perimeter * perimeter);
}

static bool is_seen_from_centre(const Surface *s, const Rim *rim) {
    for (int32_t i = 0; i < rim->count; i++)
        if (!(shape(rim, rim->centre, rim_point(s, rim, i), rim_point(s, rim, i + 1)) > 0))
            return false;
    return true;
}

static void add_triangle(Surface *s, int32_t a, int32_t b, int32_t c, int part) {
    s->triangles[s->triangle_count++] = (SurfaceTriangle){.corner = {a, b, c}, .part = part};
}

static void add_fan(Surface *s, const Rim *rim, int part) {
    int32_t centre = s->vertex_count++;
    s->vertices[centre] = (SurfaceVertex){.point = rim->centre};
    for (int32_t i = 0; i < rim->count; i++)
        add_triangle(s, centre, rim->vertices[i], rim->vertices[(i + 1) % rim->count], part);
}

/* Whether the triangle of the rim's vertices i, i + 1 and i + 2 holds no other. */
static bool is_ear(const Surface *s, const Rim *rim, int32_t i) {
    Vec3 a = rim_point(s, rim, i), b = rim_point(s, rim, i + 1), c = rim_point(s, rim, i + 2);
    double slack = -1e-6 * shape(rim, a, b, c);
    for (int32_t j = 3; j < rim->count; j++) {
        Vec3 p = rim_point(s, rim, i + j);
        if (shape(rim, c, a, p) >= slack && shape(rim, a, b, p) >= 0 && shape(rim, b, c, p) >= 0)
            return false;
    }
    return true;
}

/* Cuts off the best-shaped ear until nothing is left of the rim. */
static bool add_ears(Surface *s, Rim *rim, int part) {
    for (; rim->count > 2; rim->count--) {
        int32_t ear = -1, *v = rim->vertices;
        double best = 0;
        for (int32_t i = 0; i < rim->count; i++) {
            double quality = shape(rim, rim_point(s, rim, i), rim_point(s, rim, i + 1),
                                   rim_point(s, rim, i + 2));
            if (quality > best && is_ear(s, rim, i)) {
                best = quality;
                ear = i;
            }
        }
        if (ear < 0)
            return false;
        int32_t tip = (ear + 1) % rim->count;
        add_triangle(s, v[ear], v[tip], v[(ear + 2) % rim->count], part);
        memmove(&v[tip], &v[tip + 1], (rim->count - tip - 1) * sizeof *v);
    }
    return true;
}

static Error *add_cap(Pool *pool, Surface *s, Rim *rim, int part) {
    RESERVE(pool, s->vertices, s->vertex_count + 1);
    RESERVE(pool, s->triangles, s->triangle_count + rim->count);
    bool is_crack = vec3_length(rim->normal) < CRACK_AREA * rim->perimeter * rim->perimeter;
    if (!is_crack && is_seen_from_centre(s, rim))
        add_fan(s, rim, part);
    else if (is_crack || !add_ears(s, rim, part))
        return error_input("the opening at %s is a crack, or too far from flat to be capped: close "
                           "it, or cut it with a plane, in a mesh editor",
                           surface_place(without_noise(rim->centre, rim->perimeter)).text);
    return NULL;
}

static OpenEnd describe_rim(const Rim *rim, const Rim *largest) {
    OpenEnd end = {.area = vec3_length(rim->normal)};
    vec3_store(end.centre, 0, without_noise(rim->centre, rim->perimeter));
    end.may_be_flaw = (rim->count <= 4 && largest->count > 4) ||
                      end.area < AREA_TOLERANCE * vec3_length(largest->normal);
    return end;
}

Error *surface_cap(Pool *pool, Surface *surface, OpenEnd **ends) {
    SCRATCH(scratch);
    Rim *rims;
    NEW(scratch, rims, CAPS_MAX);
    TRY(find_rims(scratch, surface, rims, &surface->cap_count));
    NEW(pool, *ends, surface->cap_count);
    for (int cap = 0; cap < surface->cap_count; cap++)
        (*ends)[cap] = describe_rim(&rims[cap], &rims[0]);
    for (int32_t t = 0; t < surface->triangle_count; t++)
        surface->triangles[t].part += surface->cap_count;
    for (int cap = 0; cap < surface->cap_count; cap++)
        TRY(add_cap(pool, surface, &rims[cap], cap));
    return NULL;
}
