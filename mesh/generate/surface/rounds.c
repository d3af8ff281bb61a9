#include "mesh/generate/surface/rounds.h"

#include "base/hash.h"
#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/project.h"
#include "mesh/generate/surface/sizes.h"
#include "mesh/generate/surface/spoiling.h"

/* Edges are kept between these multiples of the size wanted. */
static const double SHORT = 0.75, LONG = 1.4;

/* Of the sharpest edge that a flip may make, as a rule and where it must not change the shape. */
static const double RIDGE_COSINE = 0.5, FLAT_COSINE = 1 - 2e-5;

enum { ROUNDS_MAX = 40, SETTLING_ROUNDS = 4, POLISHING_ROUNDS = 3, FLIP_SWEEPS_MAX = 8 };

/* Collapses take edges in so many classes of length, each twice as long as the last. */
enum { COLLAPSE_LEVELS = 5 };

/* On a seam that is kept, edges count as this many times shorter, so that all are collapsed. */
static const double SEAM_COLLAPSE = 8;

/* How far the surface may lie from the middle of an edge of length 1. The edge then turns by 50
 * degrees, and a parabola is within 1e-3 of the radius. */
static const double BEND_MAX = 0.11;

/* A kink is as sharp at any scale, so an edge is halved for its bend only so many times. */
enum { BEND_SWEEPS = 3 };

/* Subdivision lowers the longest length allowed by this factor, so an edge is not halved twice. */
static const double SUBDIVISION_STEP = 0.7;

/* Edges are split up to this far from their middle: a perfectly regular tube leaves Gmsh with flat
 * tetrahedra. */
static const double JITTER = 0.04;

/* A round counts as settling if it changes the number of vertices by less than this. */
static const double CALM = 0.03;

/* The distance between two vertices, as a multiple of the size wanted. */
static double stretch(const Surface *s, int32_t a, int32_t b) {
    const SurfaceVertex *p = &s->vertices[a], *q = &s->vertices[b];
    return 2 * vec3_distance(p->point, q->point) / (p->size + q->size);
}

static double side_stretch(const Surface *s, int32_t side) {
    return stretch(s, surface_from(s, side), surface_to(s, side));
}

static bool can_move(const Remeshing *job, int32_t first, Vec3 point, bool merging) {
    return !surface_move_tilts(job->s, first, point, merging) &&
           !(job->careful && surface_move_folds(job->s, first, point, merging));
}

/* Moves the vertex that `side` leaves to the point of the original nearest `wish`, unless that
 * spoils a triangle. If `side` is a crease, that is a point of both the sheets that meet there. */
static void move_vertex(const Remeshing *job, int32_t side, Vec3 wish) {
    Surface *s = job->s;
    SurfaceTriangle *near = &s->triangles[side / 3],
                    *far = &s->triangles[surface_twin(s, side) / 3];
    if (near->part > far->part) { /* caps come before the wall, and must stay flat */
        SurfaceTriangle *wall = near;
        near = far;
        far = wall;
    }
    bool crease = surface_is_crease(s, side);
    int32_t homes[2] = {near->home, far->home};
    Vec3 point = crease ? surface_project_to_crease(job->original, wish, homes)
                        : surface_project(job->original, wish, homes);
    if (!can_move(job, side, point, false))
        return;
    s->vertices[surface_from(s, side)].point = point;
    near->home = homes[0];
    far->home = homes[crease];
    FOR_EACH_SPOKE (spoke, s, crease ? NO_SIDE : side)
        s->triangles[spoke / 3].home = homes[0];
}

/* Only a triangle's longest edge is split, as any other would make it thinner. */
static bool is_longest(const Surface *s, int32_t side) {
    double length = vec3_length(surface_along(s, side));
    return length >= vec3_length(surface_along(s, side_next(side))) &&
           length >= vec3_length(surface_along(s, side_previous(side)));
}

static bool is_flat(const Surface *s, int32_t side) {
    return surface_turn_cosine(s, side) > FLAT_COSINE;
}

static bool is_kept_seam(const Remeshing *job, int32_t side) {
    return job->keeps_seams && surface_is_seam(job->s, side);
}

static Error *split_edge(const Remeshing *job, int32_t side) {
    Surface *s = job->s;
    double along = 0.5 + JITTER * hash_to_real(hash_mix(s->vertex_count));
    SurfaceVertex middle = {
        .point = vec3_plus(surface_tail(s, side), along, surface_along(s, side)),
        .size =
            (s->vertices[surface_from(s, side)].size + s->vertices[surface_to(s, side)].size) / 2};
    TRY(surface_split(job->pool, s, side, middle));
    move_vertex(job, surface_twin(s, side), middle.point);
    return NULL;
}

static Error *split_long_edges(const Remeshing *job, double limit, bool spare_flat) {
    Surface *s = job->s;
    for (int32_t side = 0, sides = 3 * s->triangle_count; side < sides; side++) {
        if (side_stretch(s, side) <= limit || is_kept_seam(job, side) ||
            (spare_flat ? is_flat(s, side) : !is_longest(s, side)))
            continue;
        TRY(split_edge(job, side));
    }
    return NULL;
}

static bool stays_short(const Surface *s, int32_t side) {
    FOR_EACH_SPOKE (spoke, s, side)
        if (stretch(s, surface_to(s, side), surface_to(s, spoke)) > LONG)
            return false;
    return true;
}

static bool is_too_short(const Remeshing *job, int32_t side, double limit) {
    double length = side_stretch(job->s, side);
    if (is_kept_seam(job, side))
        return length < SEAM_COLLAPSE * limit;
    return length < limit && stays_short(job->s, side);
}

/* The shortest go first, so that a fine surface coarsens evenly. */
static void collapse_short_edges(const Remeshing *job) {
    Surface *s = job->s;
    for (int level = COLLAPSE_LEVELS - 1; level >= 0; level--) {
        double limit = ldexp(SHORT, -level);
        for (int32_t side = 0; side < 3 * s->triangle_count; side++)
            if (!s->triangles[side / 3].removed && is_too_short(job, side, limit) &&
                surface_can_collapse(s, side) && can_move(job, side, surface_head(s, side), true))
                surface_collapse(s, side);
    }
}

/* Delaunay's rule, unless the new edge would be a ridge whose cosine is below `ridge`. */
static bool is_worth_flipping(const Surface *s, int32_t side, double ridge) {
    int32_t twin = surface_twin(s, side);
    Vec3 a = surface_tail(s, side), b = surface_head(s, side);
    Vec3 c = surface_apex(s, side), d = surface_apex(s, twin);
    Vec3 near = surface_normal(s, side), far = surface_normal(s, twin);
    double cotangents = vec3_dot(vec3_minus(a, c), vec3_minus(b, c)) / vec3_length(near) +
                        vec3_dot(vec3_minus(a, d), vec3_minus(b, d)) / vec3_length(far);
    if (!(cotangents < -1e-6))
        return false;
    double after = vec3_cosine(triangle_normal(a, d, c), triangle_normal(b, c, d));
    return after > (ridge == FLAT_COSINE ? ridge : fmin(vec3_cosine(near, far), ridge));
}

static void flip_edges(const Remeshing *job, double ridge) {
    Surface *s = job->s;
    bool changed = true;
    for (int sweep = 0; changed && sweep < FLIP_SWEEPS_MAX; sweep++) {
        changed = false;
        for (int32_t side = 0; side < 3 * s->triangle_count; side++)
            if (side < surface_twin(s, side) && is_worth_flipping(s, side, ridge) &&
                surface_can_flip(s, side) && !(job->careful && surface_flip_folds(s, side))) {
                surface_flip(s, side);
                changed = true;
            }
    }
}

/* The centre of the triangles round a vertex, each weighted by its area over the area wanted,
 * brought back into the vertex's tangent plane. */
static Vec3 smooth_wish(const Surface *s, int32_t vertex) {
    Vec3 shift = {0}, normal = {0};
    double total = 0;
    FOR_EACH_SPOKE (side, s, s->vertices[vertex].side) {
        Vec3 area = surface_normal(s, side);
        double size = s->vertices[vertex].size + s->vertices[surface_to(s, side)].size +
                      s->vertices[surface_from(s, side_previous(side))].size;
        double weight = vec3_length(area) / (size * size);
        shift =
            vec3_plus(shift, weight / 2,
                      vec3_minus(surface_along(s, side), surface_along(s, side_previous(side))));
        normal = vec3_plus(normal, 1, area);
        total += weight;
    }
    normal = vec3_unit(normal);
    shift = vec3_plus(shift, -vec3_dot(shift, normal), normal);
    return vec3_plus(s->vertices[vertex].point, total > 0 ? 1 / total : 0, shift);
}

/* Along the longer of its two creases, to where they are stretched alike. */
static Vec3 crease_wish(const Surface *s, const int32_t creases[2]) {
    double a = side_stretch(s, creases[0]), b = side_stretch(s, creases[1]);
    return vec3_plus(surface_tail(s, creases[0]), fabs(a - b) / (2 * fmax(a, b)),
                     surface_along(s, creases[b > a]));
}

static void relax(const Remeshing *job) {
    const Surface *s = job->s;
    for (int32_t vertex = 0; vertex < s->vertex_count; vertex++) {
        int32_t creases[2];
        if (s->vertices[vertex].pinned)
            continue;
        if (surface_creases_at(s, vertex, creases) == 2)
            move_vertex(job, creases[0], crease_wish(s, creases));
        else
            move_vertex(job, s->vertices[vertex].side, smooth_wish(s, vertex));
    }
}

static void snap_wall(Surface *s) {
    for (int32_t vertex = 0; s->snap && vertex < s->vertex_count; vertex++) {
        bool on_wall = false;
        FOR_EACH_SPOKE (side, s, s->vertices[vertex].side)
            on_wall |= s->triangles[side / 3].part >= s->cap_count;
        if (on_wall)
            s->vertices[vertex].point = s->snap(s->vertices[vertex].point);
    }
}

/* From the middle of an edge to the surface. */
static double gap_at_middle(const Remeshing *job, int32_t side) {
    const Surface *s = job->s;
    const SurfaceTriangle *near = &s->triangles[side / 3],
                          *far = &s->triangles[surface_twin(s, side) / 3];
    Vec3 middle = vec3_plus(surface_tail(s, side), 0.5, surface_along(s, side));
    if (s->snap && (near->part >= s->cap_count || far->part >= s->cap_count))
        return vec3_distance(s->snap(middle), middle);
    int32_t homes[2] = {near->home, far->home};
    return vec3_length(surface_gap(job->original, middle, surface_is_crease(s, side), homes));
}

/* The sizes go by the mean curvature round a vertex, and so miss a narrow ridge or groove. */
static Error *split_bent_edges(const Remeshing *job) {
    Surface *s = job->s;
    for (int32_t side = 0, sides = 3 * s->triangle_count; side < sides; side++)
        if (side < surface_twin(s, side) && surface_twin(s, side) < sides &&
            !is_kept_seam(job, side) &&
            gap_at_middle(job, side) > BEND_MAX * vec3_length(surface_along(s, side)))
            TRY(split_edge(job, side));
    return NULL;
}

/* CAD programs cover a cylinder with needles as long as it is. They are cut up first, without any
 * change of shape, as every other step would draw chords through the body. */
static Error *subdivide(const Remeshing *job) {
    TRY(surface_choose_sizes(job->s, job->size, job->curved, job->limits));
    double limit = 0;
    for (int32_t side = 0; side < 3 * job->s->triangle_count; side++)
        limit = fmax(limit, side_stretch(job->s, side));
    while ((limit *= SUBDIVISION_STEP) > LONG) { /* the longest first, or needles multiply */
        TRY(split_long_edges(job, limit, true));
        flip_edges(job, FLAT_COSINE); /* which shortens most of the flat ones */
        TRY(split_long_edges(job, limit, false));
    }
    return NULL;
}

Error *remeshing_run(const Remeshing *job) {
    Surface *s = job->s;
    TRY(subdivide(job));
    for (int round = 0, calm = 0; round < ROUNDS_MAX && calm < SETTLING_ROUNDS; round++) {
        int32_t before = s->vertex_count;
        TRY(surface_choose_sizes(s, job->size, job->curved, job->limits));
        TRY(split_long_edges(job, LONG, false));
        collapse_short_edges(job);
        TRY(surface_compact(s));
        flip_edges(job, RIDGE_COSINE);
        relax(job);
        calm += fabs((double)s->vertex_count / before - 1) < CALM;
    }
    for (int round = 0; round < POLISHING_ROUNDS; round++) {
        relax(job);
        flip_edges(job, RIDGE_COSINE);
    }
    snap_wall(s);
    for (int sweep = 0; job->curved && s->texture == TEXTURE_CLEAN && sweep < BEND_SWEEPS;
         sweep++) {
        TRY(split_bent_edges(job));
        snap_wall(s);
        flip_edges(job, RIDGE_COSINE);
    }
    return NULL;
}
