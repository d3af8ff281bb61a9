/* A table of bulges by their vertices, and the fitting of a bulge to sampled points. */
#include "mesh/curved/sketch.h"

#include <string.h>

#include "base/hash.h"
#include "mesh/points.h"

/* A node is off its edge or face if it is further than these parts of an edge's length and of the
 * coordinates. Gmsh places nodes to about 1e-9 of a length. */
static const double OFF_BY_SIZE = 1e-7, OFF_BY_ROUNDING = 1e-14;

/* Flat walls lie in one plane if the sine of their angle is below this. */
static const double COPLANAR_SINE = 1e-6;

enum { FIRST_SLOTS = 64 };

static int32_t *slot_of(const Sketch *sketch, const VertexSet *simplex) {
    uint64_t at = 0;
    for (int k = 0; k < simplex->corners; k++)
        at = hash_mix(at + (uint64_t)simplex->vertex[k]);
    for (;; at++) {
        int32_t *slot = &sketch->slots[at & (sketch->slot_count - 1)];
        if (*slot < 0 || memcmp(&sketch->bulges[*slot].simplex, simplex, sizeof *simplex) == 0)
            return slot;
    }
}

static Error *make_slots(Sketch *sketch, size_t count) {
    pool_free(sketch->pool, sketch->slots);
    NEW(sketch->pool, sketch->slots, count);
    memset(sketch->slots, -1, count * sizeof *sketch->slots);
    sketch->slot_count = count;
    for (int32_t b = 0; b < sketch->bulge_count; b++)
        *slot_of(sketch, &sketch->bulges[b].simplex) = b;
    return NULL;
}

Error *sketch_create(Pool *pool, Mesh *mesh, const bool *interface, int order, Sketch *sketch) {
    *sketch = (Sketch){.pool = pool, .mesh = mesh, .layout = map_layout(mesh->dim, order)};
    NEW_ZERO(pool, sketch->touched, mesh->vertex_count);
    TRY(make_slots(sketch, FIRST_SLOTS));
    return walls_create(pool, mesh, interface, &sketch->walls);
}

Bulge *sketch_bulge(const Sketch *sketch, const VertexSet *simplex) {
    for (int k = 0; k < simplex->corners; k++)
        if (!sketch->touched[simplex->vertex[k]])
            return NULL;
    const int32_t found = *slot_of(sketch, simplex);
    return found < 0 ? NULL : &sketch->bulges[found];
}

static Error *add_bulge(Sketch *sketch, const VertexSet *simplex, int nodes) {
    if (2 * (size_t)sketch->bulge_count >= sketch->slot_count)
        TRY(make_slots(sketch, 4 * sketch->slot_count));
    RESERVE(sketch->pool, sketch->bulges, sketch->bulge_count + 1);
    RESERVE(sketch->pool, sketch->values, sketch->value_count + nodes);
    sketch->bulges[sketch->bulge_count] =
        (Bulge){.simplex = *simplex, .first = sketch->value_count};
    sketch->value_count += nodes;
    *slot_of(sketch, simplex) = sketch->bulge_count++;
    for (int k = 0; k < simplex->corners; k++)
        sketch->touched[simplex->vertex[k]] = true;
    return NULL;
}

Error *sketch_set(Sketch *sketch, const VertexSet *simplex, const Vec3 *values) {
    const int nodes = bulge_node_count(sketch->layout.order, simplex->corners);
    if (!sketch_bulge(sketch, simplex))
        TRY(add_bulge(sketch, simplex, nodes));
    Bulge *bulge = &sketch->bulges[*slot_of(sketch, simplex)];
    bulge->share = 1;
    bulge->bent = false;
    for (int n = 0; n < nodes; n++) {
        const Vec3 value = sketch->values[bulge->first + n] = values[n];
        bulge->bent |= value.x != 0 || value.y != 0 || value.z != 0;
    }
    return NULL;
}

void sketch_map(const Sketch *sketch, const VertexSet *simplex, SketchMap *map) {
    const int *start = sketch->layout.start;
    unsigned touched = 0;
    for (int k = 0; k < simplex->corners; k++)
        touched |= (unsigned)sketch->touched[simplex->vertex[k]] << k;
    map->bent = 0;
    for (unsigned part = touched; part; part = (part - 1) & touched) {
        if (start[part] == start[part + 1])
            continue;
        const VertexSet of_part = vertex_set(simplex->vertex, simplex->corners, part);
        const Bulge *bulge = sketch_bulge(sketch, &of_part);
        if (!bulge || !bulge->bent || bulge->share == 0)
            continue;
        map->bent |= 1U << part;
        for (int n = 0; n < start[part + 1] - start[part]; n++)
            map->values[start[part] + n] =
                vec3_times(bulge->share, sketch->values[bulge->first + n]);
    }
}

void sketch_sample(const Sketch *sketch, const VertexSet *simplex, Sampler *sample, void *context,
                   Vec3 *values) {
    const int order = sketch->layout.order;
    SketchMap map;
    map.bent = 0;
    if (simplex->corners > 2)
        sketch_map(sketch, simplex, &map);
    map.bent &= ~(1U << ((1U << simplex->corners) - 1));
    for (int index[4] = {0}; bulge_next_node(order, simplex->corners, index); values++) {
        double at[4] = {0};
        Vec3 blend = {0};
        for (int k = 0; k < simplex->corners; k++) {
            at[k] = (double)index[k] / order;
            blend = vec3_plus(blend, at[k], mesh_point(sketch->mesh, simplex->vertex[k]));
        }
        if (map.bent)
            blend =
                vec3_plus(blend, 1, map_displacement(&sketch->layout, map.bent, map.values, at));
        Vec3 point = blend;
        sample(context, simplex, index, &point);
        *values = vec3_minus(point, blend);
    }
}

static Vec3 side(const Sketch *sketch, const VertexSet *simplex, int to) {
    return vec3_minus(mesh_point(sketch->mesh, simplex->vertex[to]),
                      mesh_point(sketch->mesh, simplex->vertex[0]));
}

/* Whether any of the displacements leads off the line of an edge, or the plane of a triangle. */
static bool leads_off(const Sketch *sketch, const VertexSet *simplex, const Vec3 *values,
                      int count) {
    const bool edge = simplex->corners == 2;
    const Vec3 first = side(sketch, simplex, 1);
    const Vec3 axis = vec3_unit(edge ? first : vec3_cross(first, side(sketch, simplex, 2)));
    const double noise =
        OFF_BY_SIZE * vec3_length(first) +
        OFF_BY_ROUNDING * vec3_length(mesh_point(sketch->mesh, simplex->vertex[0]));
    for (int n = 0; n < count; n++)
        if ((edge ? vec3_length(vec3_cross(values[n], axis)) : fabs(vec3_dot(values[n], axis))) >
            noise)
            return true;
    return false;
}

Vec3 sketch_flat_normal(const Sketch *sketch, const VertexSet *triangle) {
    const int *start = sketch->layout.start;
    SketchMap map;
    sketch_map(sketch, triangle, &map);
    for (unsigned part = 0; map.bent >> part; part++)
        if (map.bent >> part & 1 &&
            leads_off(sketch, triangle, &map.values[start[part]], start[part + 1] - start[part]))
            return (Vec3){0};
    return vec3_unit(vec3_cross(side(sketch, triangle, 1), side(sketch, triangle, 2)));
}

Error *sketch_fit(Sketch *sketch, const VertexSet *simplex, Sampler *sample, void *context) {
    Vec3 values[BULGE_NODES_MAX];
    const int count = bulge_node_count(sketch->layout.order, simplex->corners);
    sketch_sample(sketch, simplex, sample, context, values);
    const bool curved =
        leads_off(sketch, simplex, values, count) ||
        (simplex->corners == 3 && vec3_length(sketch_flat_normal(sketch, simplex)) == 0);
    return curved ? sketch_set(sketch, simplex, values) : NULL;
}

bool sketch_is_rigid(const Sketch *sketch, const VertexSet *simplex, Vec3 *normal) {
    const Wall *holder[2];
    const int holders = walls_holding(&sketch->walls, simplex, holder);
    *normal = (Vec3){0};
    if (holders == 0)
        return false;
    if (sketch->mesh->dim == 2 || holders != (simplex->corners == 2 ? 2 : 1) ||
        holder[0]->label != holder[1]->label)
        return true;
    if (holders == 2 && vertices_within(&holder[0]->vertices, &holder[1]->vertices))
        return true; /* the rim of a thin wall */
    const Vec3 first = sketch_flat_normal(sketch, &holder[0]->vertices);
    const Vec3 second = sketch_flat_normal(sketch, &holder[1]->vertices);
    if (vec3_length(first) == 0 || vec3_length(second) == 0 ||
        vec3_length(vec3_cross(first, second)) > COPLANAR_SINE)
        return true;
    *normal = first;
    return false;
}

Vec3 sketch_edge_offset(const Sketch *sketch, const Bulge *edge) {
    static const double MIDDLE[4] = {0.5, 0.5};
    return map_displacement(&sketch->layout, 1U << edge_part(0), &sketch->values[edge->first],
                            MIDDLE);
}
