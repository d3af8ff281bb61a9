/* Tells the shells of a surface apart. The largest is the outside, and those directly inside it are
 * obstacles. Any other is a stray: a closed pore of a sample, say, that no flow reaches.
 *
 * What holds a shell is found by counting, with signs, the triangles that a ray from it meets. */
#include <stdlib.h>

#include "mesh/generate/surface/crossings.h"
#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/steps.h"

/* A stray with more than this fraction of the outside's volume is a second body. */
static const double STRAY_VOLUME_MAX = 0.1;

typedef struct {
    int number;
    double volume;  /* negative if its triangles face inward */
    Vec3 place;     /* a point on it */
    Vec3 ray;       /* that point in the frame of the rays */
    int depth;      /* the number of shells that hold it */
    int in_outside; /* whether the largest is one of them */
    bool is_open;
} Shell;

/* Rays run along the third axis of this frame, which follows no grid or facet. */
static Vec3 in_ray_frame(Vec3 x) {
    return (Vec3){x.x + 0.3183 * x.y + 0.1414 * x.z, x.y - 0.2718 * x.x + 0.5772 * x.z, x.z};
}

static int by_ray(const void *first, const void *second) {
    const Shell *a = first, *b = second;
    return (a->ray.x > b->ray.x) - (a->ray.x < b->ray.x);
}

/* Shells are numbered in the order of their first triangles. */
static void measure_shells(const Surface *s, Shell *shells) {
    int count = 0;
    for (int32_t t = 0; t < s->triangle_count; t++) {
        Shell *shell = &shells[s->triangles[t].shell];
        if (s->triangles[t].shell == count) {
            Vec3 place = surface_centre(s, 3 * t);
            *shell = (Shell){count++, .place = place, .ray = in_ray_frame(place)};
        }
        Vec3 arm = vec3_minus(surface_tail(s, 3 * t), shell->place);
        shell->volume += vec3_dot(surface_normal(s, 3 * t), arm) / 3;
        shell->is_open |= s->triangles[t].part < s->cap_count;
    }
}

/* 1 if the ray leaves through the front of the triangle, -1 if through its back, and else 0. */
static int crossing_sign(const Vec3 corner[3], Vec3 start) {
    double facing = triangle_normal(corner[0], corner[1], corner[2]).z, height = 0;
    for (int k = 0; k < 3; k++) {
        double weight = triangle_normal(start, corner[(k + 1) % 3], corner[(k + 2) % 3]).z / facing;
        if (!(weight > 0))
            return 0;
        height += weight * corner[k].z;
    }
    return height <= start.z ? 0 : facing > 0 ? 1 : -1;
}

static int first_beyond(const Shell *sorted, int count, double x) {
    int low = 0;
    for (int high = count; low < high;) {
        int middle = low + (high - low) / 2;
        if (sorted[middle].ray.x < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Error *find_depths(const Surface *s, Shell *shells, int count, int outside) {
    SCRATCH(scratch);
    Shell *sorted;
    NEW_COPY(scratch, sorted, shells, count);
    qsort(sorted, count, sizeof *sorted, by_ray);
    for (int32_t t = 0; t < s->triangle_count; t++) {
        const Shell *holder = &shells[s->triangles[t].shell];
        Vec3 x[3];
        for (int k = 0; k < 3; k++)
            x[k] = in_ray_frame(surface_tail(s, 3 * t + k));
        double low = fmin(fmin(x[0].x, x[1].x), x[2].x), high = fmax(fmax(x[0].x, x[1].x), x[2].x);
        for (int i = first_beyond(sorted, count, low); i < count && sorted[i].ray.x <= high; i++) {
            Shell *shell = &shells[sorted[i].number];
            int sign = shell == holder ? 0 : crossing_sign(x, shell->ray);
            sign = holder->volume < 0 ? -sign : sign;
            shell->depth += sign;
            shell->in_outside += holder->number == outside ? sign : 0;
        }
    }
    return NULL;
}

static bool is_obstacle(const Shell *shell) {
    return shell->depth == 1 && shell->in_outside;
}

/* What pokes through the outside is no stray. */
static Error *refuse_crossed_strays(const Surface *s) {
    SCRATCH(scratch);
    Crossings crossings;
    TRY(surface_find_crossings(scratch, s, &crossings));
    for (int32_t i = 0; i < crossings.count; i++)
        if (s->triangles[crossings.triangles[i]].removed)
            return crossings_refuse(&crossings);
    return NULL;
}

static Error *drop_strays(Surface *s, const Shell *shells, int count, int outside, const Log *log) {
    const double main_volume = fabs(shells[outside].volume);
    const Shell *largest = NULL;
    int strays = 0;
    for (const Shell *shell = shells; shell < shells + count; shell++) {
        if (shell->number == outside || is_obstacle(shell))
            continue;
        if (shell->is_open || !(fabs(shell->volume) < STRAY_VOLUME_MAX * main_volume))
            return error_input("the surface is in separate pieces, one of them at %s: keep one "
                               "body, with any obstacles inside it",
                               surface_place(shell->place).text);
        largest = largest && fabs(largest->volume) > fabs(shell->volume) ? largest : shell;
        strays++;
    }
    if (!largest)
        return NULL;
    TRY(refuse_crossed_strays(s));
    log_message(log, LOG_WARNING,
                "%d closed piece%s left out, as no flow from the main body can get there. The "
                "largest is at %s, and has %.2g%% of that body's volume",
                strays, strays == 1 ? " of the surface is" : "s of the surface are",
                surface_place(largest->place).text, 100 * fabs(largest->volume) / main_volume);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        if (s->triangles[side / 3].removed)
            s->vertices[surface_from(s, side)].side = NO_SIDE;
    return surface_compact(s);
}

Error *surface_sort_shells(Surface *s, const Log *log) {
    SCRATCH(scratch);
    Shell *shells;
    int count = 0, outside = 0;
    for (int32_t t = 0; t < s->triangle_count; t++)
        count = s->triangles[t].shell < count ? count : s->triangles[t].shell + 1;
    NEW_ZERO(scratch, shells, count);
    measure_shells(s, shells);
    for (int i = 1; i < count; i++)
        outside = fabs(shells[i].volume) > fabs(shells[outside].volume) ? i : outside;
    if (count > 1)
        TRY(find_depths(s, shells, count, outside));
    s->volume = fabs(shells[outside].volume);
    for (int i = 0; i < count; i++)
        s->volume -= i != outside && is_obstacle(&shells[i]) ? fabs(shells[i].volume) : 0;
    for (SurfaceTriangle *t = s->triangles; t < s->triangles + s->triangle_count; t++) {
        t->on_obstacle = t->shell != outside;
        t->removed = t->on_obstacle && !is_obstacle(&shells[t->shell]);
        t->inward = (shells[t->shell].volume < 0) != t->on_obstacle;
    }
    return drop_strays(s, shells, count, outside, log);
}
