/* A node is known by the corners that it lies between and by its share of each, so the child and
 * the parent need not agree on any numbering. */
#include "mesh/generate/gmsh/shape_nodes.h"

#include <assert.h>
#include <string.h>

#include "base/hash.h"
#include "mesh/generate/gmsh/entities.h"

enum { ORDER = SHAPE_NODES_ORDER, NO_KEY = 0 };

/* An element that leaves its line or plane by less than this share of its size is straight. Gmsh's
 * own projections are no more exact. */
static const double STRAIGHT = 1e-8;

typedef struct ShapeNode {
    uint64_t key;
    double point[3];
} ShapeNode;

static uint64_t corner_key(const double corner[3]) {
    uint64_t key = 0;
    for (int k = 0; k < 3; k++) {
        uint64_t bits;
        memcpy(&bits, &(double){corner[k] + 0.0}, sizeof bits); /* -0 becomes 0 */
        key = hash_mix(key ^ bits);
    }
    return key;
}

/* The same in any order of the corners. */
static uint64_t node_key(const double *const corner[], const int index[], int corners) {
    uint64_t key = 0;
    for (int k = 0; k < corners; k++)
        if (index[k])
            key += hash_mix(corner_key(corner[k]) + index[k]);
    return key | 1;
}

/* A node of the reference element, by the corners that it lies between. */
typedef struct {
    int node, corner[3], index[3];
} Place;

typedef struct {
    int count;
    Place places[4 * (ORDER + 1) * (ORDER + 2) / 2];
} Stencil;

static int node_at(const ElementBlock *block, int dim, const Place *place) {
    for (int node = 0; node < block->nodes; node++) {
        double distance = 0;
        for (int axis = 0; axis < dim; axis++) {
            double x = 0;
            for (int k = 0; k < 3; k++)
                x += block->reference[dim * place->corner[k] + axis] * place->index[k] / ORDER;
            distance += fabs(x - block->reference[dim * node + axis]);
        }
        if (distance < 0.1 / ORDER)
            return node;
    }
    gmsh_end(ERROR_LINE, "an element of order %d lacks a node", block->order);
}

/* A quadrilateral may be split either way, so all four of its triangles are listed. */
static Stencil stencil_of(const ElementBlock *block, int dim) {
    Stencil stencil = {0};
    int n = block->corners;
    for (int first = 0; first < (n == 4 ? 4 : 1); first++)
        for (int i = 0; i < ORDER; i++)
            for (int j = 0; j < ORDER && i + j <= ORDER; j++) {
                Place place = {.corner = {first, (first + 1) % n, (first + 2) % n},
                               .index = {i, j, ORDER - i - j}};
                if (i + j == 0 || (dim == 1 && i + j < ORDER))
                    continue;
                place.node = node_at(block, dim, &place);
                stencil.places[stencil.count++] = place;
            }
    return stencil;
}

/* Gmsh may space the nodes of a straight or flat element unevenly, which is no reason to bend. */
static bool is_straight(const double *points, int nodes, int dim) {
    Vec3 origin = vec3_at(points, 0), along = vec3_minus(vec3_at(points, 1), origin);
    Vec3 normal = vec3_unit(triangle_normal(origin, vec3_at(points, 1), vec3_at(points, 2)));
    for (int node = 2; node < nodes; node++) {
        Vec3 x = vec3_minus(vec3_at(points, node), origin);
        double off = dim == 1 ? vec3_length(vec3_cross(x, vec3_unit(along))) : vec3_dot(x, normal);
        if (fabs(off) > STRAIGHT * vec3_length(along))
            return false;
    }
    return true;
}

static void send_block(Gmsh *gmsh, const ElementBlock *block, int dim, double scaling) {
    Stencil stencil = stencil_of(block, dim);
    ShapeNode *nodes = gmsh_allocate(block->count * stencil.count, sizeof *nodes), *end = nodes;
    for (size_t element = 0; element < block->count; element++) {
        double points[3 * (ORDER + 1) * (ORDER + 1)] = {0};
        for (int i = 0; i < 3 * block->nodes; i++)
            points[i] = scaling * block->points[3 * element * block->nodes + i];
        if (is_straight(points, block->nodes, dim))
            continue;
        for (const Place *place = stencil.places; place < stencil.places + stencil.count; place++) {
            const int *c = place->corner;
            const double *corner[] = {&points[3 * c[0]], &points[3 * c[1]], &points[3 * c[2]]};
            end->key = node_key(corner, place->index, 3);
            memcpy(end++->point, &points[3 * place->node], sizeof end->point);
        }
    }
    gmsh_send(gmsh, PARCEL_SHAPE, nodes, (end - nodes) * sizeof *nodes);
}

/* Curves come first: the parent keeps the first of equal nodes. */
void shape_nodes_send(Gmsh *gmsh, int dim) {
    Entities curved = {0}, others = gmsh_entities(gmsh, dim);
    for (int d = 1; d < dim; d++) {
        Entities all = gmsh_entities(gmsh, d);
        for (const Entity *entity = all.items; entity < all.items + all.count; entity++)
            if (!gmsh_is_type(gmsh, *entity, d == 1 ? "Line" : "Plane"))
                entities_add(&curved, *entity);
            else if (d == 2)
                entities_add(&others, *entity);
    }
    if (curved.count == 0)
        return;
    GMSH(gmsh, ModelMeshClear, ENTITIES_IN(others));
    gmsh_script(gmsh, "Mesh.SecondOrderLinear = 0; Mesh.SecondOrderIncomplete = 0;");
    GMSH(gmsh, ModelMeshSetOrder, ORDER);
    double scaling = gmsh_get(gmsh, "Mesh.ScalingFactor"); /* the saved mesh has it */
    for (const Entity *entity = curved.items; entity < curved.items + curved.count; entity++) {
        ElementBlocks blocks = gmsh_elements(gmsh, *entity);
        for (size_t i = 0; i < blocks.count; i++)
            send_block(gmsh, &blocks.items[i], entity->dim, scaling);
    }
}

/* The slot that has this key, or else the free one where it belongs. */
static ShapeNode *slot_for(const ShapeNodes *nodes, uint64_t key) {
    size_t slot = key >> 1 & nodes->mask;
    while (nodes->slots[slot].key != key && nodes->slots[slot].key != NO_KEY)
        slot = (slot + 1) & nodes->mask;
    return &nodes->slots[slot];
}

Error *shape_nodes_read(Pool *pool, Text parcel, ShapeNodes *nodes) {
    assert(parcel.size % sizeof(ShapeNode) == 0);
    *nodes = (ShapeNodes){.count = parcel.size / sizeof(ShapeNode), .mask = 1};
    while (nodes->mask < nodes->count + nodes->count / 4)
        nodes->mask = 2 * nodes->mask + 1;
    NEW_ZERO(pool, nodes->slots, nodes->mask + 1);
    for (size_t i = 0; i < nodes->count; i++) {
        ShapeNode node;
        memcpy(&node, parcel.bytes + i * sizeof node, sizeof node);
        ShapeNode *slot = slot_for(nodes, node.key);
        if (slot->key == NO_KEY)
            *slot = node;
    }
    return NULL;
}

bool shape_nodes_find(const void *nodes, const double *const corner[4], const int index[4],
                      double point[3]) {
    const ShapeNode *slot = slot_for(nodes, node_key(corner, index, 4));
    if (slot->key != NO_KEY)
        memcpy(point, slot->point, sizeof slot->point);
    return slot->key != NO_KEY;
}
