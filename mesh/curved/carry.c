/* A displacement that does not change across a thin cell cannot fold it. So the corner off the
 * base is dropped onto it, and the cell takes the base's polynomial along. */
#include "mesh/curved/carry.h"

#include "mesh/points.h"

/* A facet lies along its cell if it has this share of the size of the largest. */
static const double ALONG_SHARE = 0.5;

static Vec3 side_of(const Mesh *mesh, const VertexSet *simplex, int32_t to) {
    return vec3_minus(mesh_point(mesh, to), mesh_point(mesh, simplex->vertex[0]));
}

static double size_of(const Mesh *mesh, const VertexSet *base) {
    const Vec3 first = side_of(mesh, base, base->vertex[1]);
    return vec3_length(
        base->corners == 2 ? first : vec3_cross(first, side_of(mesh, base, base->vertex[2])));
}

static PartSet unsettled_parts(const Sketch *sketch, int32_t cell) {
    const int corners = sketch->mesh->dim + 1;
    PartSet parts = 0;
    for (unsigned part = 0; part < 1U << corners; part++) {
        const VertexSet simplex = vertex_set(mesh_cell(sketch->mesh, cell), corners, part);
        Vec3 normal;
        if (bulge_node_count(sketch->layout.order, simplex.corners) > 0 &&
            !sketch_bulge(sketch, &simplex) && !sketch_is_rigid(sketch, &simplex, &normal))
            parts |= 1U << part;
    }
    return parts;
}

static bool is_bent(const Sketch *sketch, const VertexSet *simplex) {
    SketchMap map;
    sketch_map(sketch, simplex, &map);
    return map.bent != 0;
}

unsigned carry_base(const Sketch *sketch, int32_t cell, int unsettled) {
    const Mesh *mesh = sketch->mesh;
    const PartSet open = unsettled_parts(sketch, cell);
    unsigned best = 0;
    double best_size = 0, largest = 0;
    for (int k = 0; k <= mesh->dim && open; k++) {
        const unsigned part = ((2U << mesh->dim) - 1) ^ 1U << k;
        const VertexSet base = vertex_set(mesh_cell(mesh, cell), mesh->dim + 1, part);
        const double size = size_of(mesh, &base);
        int count = 0;
        for (unsigned within = part; within; within = (within - 1) & part)
            count += open >> within & 1;
        largest = fmax(largest, size);
        if (count <= unsettled && size > best_size && is_bent(sketch, &base)) {
            best_size = size;
            best = part;
        }
    }
    return best_size >= ALONG_SHARE * largest ? best : 0;
}

/* The barycentric coordinates of a point of the base that is nearly below `vertex`. */
static void drop_onto(const Mesh *mesh, const VertexSet *base, int32_t vertex, double foot[4]) {
    const Vec3 a = side_of(mesh, base, base->vertex[1]), x = side_of(mesh, base, vertex);
    if (base->corners == 2) {
        foot[1] = vec3_dot(x, a) / vec3_dot(a, a);
    } else {
        const Vec3 b = side_of(mesh, base, base->vertex[2]), normal = vec3_cross(a, b);
        foot[1] = vec3_dot(vec3_cross(x, b), normal) / vec3_dot(normal, normal);
        foot[2] = vec3_dot(vec3_cross(a, x), normal) / vec3_dot(normal, normal);
    }
    foot[0] = 1 - foot[1] - foot[2];
    const double sum = fmax(foot[0], 0) + fmax(foot[1], 0) + fmax(foot[2], 0);
    for (int k = 0; k < 3; k++)
        foot[k] = fmax(foot[k], 0) / sum;
}

typedef struct {
    const Sketch *sketch;
    VertexSet base, part; /* the second is being bent, or a twin of it is */
    SketchMap map;        /* of the base */
    Vec3 normal;          /* of the flat wall that holds `part`, or zero */
} Carrier;

static Vec3 base_displacement(const Carrier *carrier, const double at[4]) {
    return map_displacement(&carrier->sketch->layout, carrier->map.bent, carrier->map.values, at);
}

static void sample_base(void *context, const VertexSet *twin, const int index[4], Vec3 *point) {
    const Carrier *carrier = context;
    const Mesh *mesh = carrier->sketch->mesh;
    double at[4] = {0};
    Vec3 target = {0};
    for (int k = 0; k < twin->corners; k++) {
        const double weight = (double)index[k] / carrier->sketch->layout.order;
        double foot[4] = {0};
        drop_onto(mesh, &carrier->base, twins_vertex(mesh, twin, k, &carrier->part), foot);
        for (int j = 0; j < 4; j++)
            at[j] += weight * foot[j];
        const Vec3 corner = mesh_point(mesh, twin->vertex[k]); /* which must not move */
        target = vec3_plus(target, weight, vec3_minus(corner, base_displacement(carrier, foot)));
    }
    target = vec3_plus(target, 1, base_displacement(carrier, at));
    const double off_wall = vec3_dot(vec3_minus(target, *point), carrier->normal);
    *point = vec3_plus(target, -off_wall, carrier->normal);
}

static Error *bend_part(Sketch *sketch, Carrier *carrier) {
    VertexSet twins[TWINS_MAX];
    const int count = twins_list(&sketch->twins, &carrier->part, twins);
    for (int i = 0; i < count; i++) {
        Vec3 values[BULGE_NODES_MAX];
        sketch_sample(sketch, &twins[i], sample_base, carrier, values);
        TRY(sketch_set(sketch, &twins[i], values));
    }
    return NULL;
}

Error *carry_from_base(Sketch *sketch, int32_t cell, unsigned base) {
    const int corners = sketch->mesh->dim + 1;
    const int32_t *vertex = mesh_cell(sketch->mesh, cell);
    Carrier carrier = {sketch, .base = vertex_set(vertex, corners, base)};
    sketch_map(sketch, &carrier.base, &carrier.map);
    const PartSet unsettled = unsettled_parts(sketch, cell);
    for (unsigned part = 0; unsettled >> part; part++) { /* a part comes after its own parts */
        if (!(unsettled >> part & 1))
            continue;
        carrier.part = vertex_set(vertex, corners, part);
        sketch_is_rigid(sketch, &carrier.part, &carrier.normal);
        TRY(bend_part(sketch, &carrier));
    }
    return NULL;
}
