/* The artery is the smooth union of two tubes that run together as the common carotid, and then
 * part. Its wall is traced by marching tetrahedra, and left open where it leaves the grid. */
#include "mesh/generate/surface/artery.h"

#include "mesh/generate/surface/close.h"

static const double LENGTH_X = 15, FORK_X = 7, GRID_STEP = 0.125;
static const Vec3 GRID_ORIGIN = {0, -2.4, -1.15};
enum { GRID_Y = 38, GRID_Z = 20 };

/* Rises from 0 at `from` to 1 at `to`, with two derivatives that vanish at both. */
static double ramp(double x, double from, double to) {
    double t = fmin(fmax((x - from) / (to - from), 0), 1);
    return t * t * t * (10 + t * (6 * t - 15));
}

typedef struct {
    double y, z, radius;
} Section;

/* The internal carotid swells into the bulb, swings out, and narrows as it bends back. */
static Section internal_carotid(double x) {
    double s = x - FORK_X;
    return (Section){1.75 * ramp(s, -2, 4.6) - 0.55 * ramp(s, 3, 8), 0.5 * ramp(s, 1, 8),
                     0.5 + 0.14 * ramp(s, -1.5, 1.1) - 0.25 * ramp(s, 1.1, 3.6) -
                         0.05 * ramp(s, 3, 8)};
}

static Section external_carotid(double x) {
    double s = x - FORK_X;
    return (Section){-1.05 * ramp(s, -1.8, 3.6) - 0.6 * ramp(s, 2, 8), -0.45 * ramp(s, 0, 8),
                     0.5 - 0.15 * ramp(s, -1.8, 1.4) - 0.08 * ramp(s, 0, 8)};
}

/* About the distance to a tube's wall, negative inside. The common carotid sways a little. */
static double tube_distance(Section (*tube)(double), Vec3 p) {
    const double step = 1e-3;
    Section here = tube(p.x), ahead = tube(p.x + step);
    Vec3 tangent = vec3_unit((Vec3){step, ahead.y - here.y, ahead.z - here.z});
    Vec3 offset = {0, p.y - here.y + 0.25 * ramp(p.x, 0, FORK_X), p.z - here.z};
    return vec3_length(vec3_cross(offset, tangent)) - here.radius;
}

static double wall_distance(Vec3 p) {
    double a = tube_distance(internal_carotid, p), b = tube_distance(external_carotid, p);
    double fillet = 0.3 * ramp(p.x - FORK_X, -2, 1.2);
    double overlap = fmax(fillet - fabs(a - b), 0);
    return fmin(a, b) - (overlap > 0 ? overlap * overlap / (4 * fillet) : 0);
}

/* Newton's method. A point on an end stays in its plane. */
static Vec3 snap_to_wall(Vec3 p) {
    const double step = 1e-6;
    bool on_end = p.x < step || p.x > LENGTH_X - step;
    for (int iteration = 0; iteration < 3; iteration++) {
        double distance = wall_distance(p);
        Vec3 slope = {on_end ? 0 : wall_distance((Vec3){p.x + step, p.y, p.z}) - distance,
                      wall_distance((Vec3){p.x, p.y + step, p.z}) - distance,
                      wall_distance((Vec3){p.x, p.y, p.z + step}) - distance};
        p = vec3_plus(p, -distance * step / vec3_dot(slope, slope), slope);
    }
    return p;
}

typedef struct {
    Vec3 point;
    double distance;
} Sample;

static Vec3 crossing(Sample in, Sample out) {
    return vec3_plus(in.point, in.distance / (in.distance - out.distance),
                     vec3_minus(out.point, in.point));
}

/* The wall crosses each edge from a corner inside to one outside. Three such points make a
 * triangle, and four, in the order found, a strip of two. */
static Error *trace_tetrahedron(Pool *pool, const Sample corners[4], Soup *soup) {
    Vec3 points[4];
    int count = 0;
    for (int in = 0; in < 4; in++)
        for (int out = 0; out < 4; out++)
            if (corners[in].distance < 0 && corners[out].distance > 0)
                points[count++] = crossing(corners[in], corners[out]);
    for (int first = 0; first + 3 <= count; first++, soup->count++) {
        RESERVE(pool, soup->corners, 3 * (soup->count + 1));
        for (int k = 0; k < 3; k++)
            soup->corners[3 * soup->count + k] = points[first + k];
    }
    return NULL;
}

Error *surface_artery(Pool *pool, Surface *surface) {
    const int stride[3] = {GRID_Y * GRID_Z, GRID_Z, 1};
    int layers = (int)lround(LENGTH_X / GRID_STEP), count = (layers + 1) * stride[0];
    SCRATCH(scratch);
    Sample *grid;
    NEW(scratch, grid, count);
    for (int i = 0; i < count; i++) {
        int x = i / stride[0], y = i / stride[1] % GRID_Y, z = i % GRID_Z;
        Vec3 point = vec3_plus(GRID_ORIGIN, GRID_STEP, (Vec3){x, y, z});
        double distance = wall_distance(point);
        grid[i] = (Sample){point, fabs(distance) < 1e-4 ? 1e-4 : distance};
    }
    Soup soup = {0};
    for (int i = 0; i < layers * stride[0]; i++) {
        int last = i + stride[0] + stride[1] + stride[2];
        if (fabs(grid[i].distance) > 2.5 * GRID_STEP || last >= count)
            continue;
        for (int order = 0; order < 6; order++) { /* Kuhn's split of the cube */
            int first = order / 2, third = (first + 1 + order % 2) % 3;
            Sample corners[4] = {grid[i], grid[i + stride[first]], grid[last - stride[third]],
                                 grid[last]};
            TRY(trace_tetrahedron(scratch, corners, &soup));
        }
    }
    Naming naming;
    TRY(surface_close(pool, &soup, NULL, surface, &naming));
    surface->snap = snap_to_wall;
    return NULL;
}
