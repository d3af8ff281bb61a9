/* A node is known by the corners that it lies between and by its share of each, so the child and
 * the parent need not agree on any numbering. The middles of an element's edges are projected from
 * their chords, and its other nodes from the quadratic through those, which spaces them evenly. */
#include "mesh/generate/gmsh/shape_nodes.h"

#include <assert.h>
#include <string.h>

#include "base/hash.h"
#include "mesh/generate/gmsh/projection.h"

enum { ORDER = SHAPE_NODES_ORDER, NO_KEY = 0 };
enum { TRIANGLE_NODES = (ORDER + 1) * (ORDER + 2) / 2 - 3 }; /* less its corners */
static_assert(ORDER % 2 == 0, "an edge needs a node in its middle");

/* A node that leaves its chord or plane by less than this share of the element's size is on it. */
static const double STRAIGHT = 1e-8;

typedef struct ShapeNode {
    uint64_t key;
    Vec3 point;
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

/* The slot that has this key, or else the free one where it belongs. */
static ShapeNode *slot_for(const ShapeNodes *nodes, uint64_t key) {
    size_t mask = nodes->slot_count - 1, slot = key >> 1 & mask;
    while (nodes->slots[slot].key != key && nodes->slots[slot].key != NO_KEY)
        slot = (slot + 1) & mask;
    return &nodes->slots[slot];
}

typedef struct {
    ShapeNodes nodes;
    double scaling; /* from the model to the saved mesh, which the nodes belong to */
    bool is_bent;
    size_t stray_count; /* of the nodes that could not be projected */
    Vec3 first_stray;
} Sampling;

/* A segment or a triangle, in the coordinates of the saved mesh. */
typedef struct {
    const Chart *chart; /* NULL if it is straight */
    int corners;
    double corner[3][3];
    double size;
    Parameters start;
    Vec3 gap[3];   /* from the entity to each corner: an extruded mesh need not lie on its own */
    Vec3 bulge[3]; /* of the middle of the edge from each corner to the next */
} Simplex;

static bool project(const Sampling *sampling, const Simplex *simplex, Vec3 *point) {
    const double scaling = sampling->scaling;
    Vec3 in_model = vec3_times(1 / scaling, *point);
    if (!chart_project(simplex->chart, simplex->start, simplex->size / fabs(scaling), &in_model))
        return false;
    *point = vec3_times(scaling, in_model);
    return true;
}

/* Enters a node unless an earlier element has, and returns how far it is from the straight one. */
static Vec3 place_node(Sampling *sampling, const Simplex *simplex, const int index[3]) {
    Vec3 straight = {0}, gap = {0}, bulge = {0};
    for (int k = 0; k < 3; k++) {
        double share = (double)index[k] / ORDER, next_share = (double)index[(k + 1) % 3] / ORDER;
        straight = vec3_plus(straight, share, vec3_at(simplex->corner[k], 0));
        gap = vec3_plus(gap, share, simplex->gap[k]);
        bulge = vec3_plus(bulge, 4 * share * next_share, simplex->bulge[k]);
    }
    const double *corner[] = {simplex->corner[0], simplex->corner[1], simplex->corner[2]};
    const uint64_t key = node_key(corner, index, 3);
    ShapeNode *node = slot_for(&sampling->nodes, key);
    if (node->key == NO_KEY) {
        Vec3 point = vec3_minus(vec3_plus(straight, 1, bulge), gap);
        if (simplex->chart && !project(sampling, simplex, &point) && sampling->stray_count++ == 0)
            sampling->first_stray = point;
        point = vec3_plus(point, 1, gap);
        const bool is_bent = vec3_distance(point, straight) > STRAIGHT * simplex->size;
        *node = (ShapeNode){key, is_bent ? point : straight};
        sampling->is_bent |= is_bent;
    }
    return vec3_minus(node->point, straight);
}

static void place_nodes(Sampling *sampling, Simplex *simplex) {
    for (int k = 0; k < (simplex->corners == 2 ? 1 : 3); k++) {
        int middle[3] = {0};
        middle[k] = middle[(k + 1) % 3] = ORDER / 2;
        simplex->bulge[k] = place_node(sampling, simplex, middle);
    }
    for (int i = 0; i < ORDER; i++)
        for (int j = 0; j < ORDER && i + j <= ORDER; j++)
            if (simplex->corners == 2 ? i + j == ORDER : i + j > 0)
                place_node(sampling, simplex, (const int[]){i, j, ORDER - i - j});
}

/* Of an element's corners, up to three in a row from `first`. */
static Simplex simplex_of(const Sampling *sampling, const Chart *chart, const ElementBlock *block,
                          size_t element, int first) {
    Simplex simplex = {.chart = chart, .corners = block->corners == 2 ? 2 : 3};
    size_t tags[3];
    Vec3 corner[3], centre = {0};
    for (int k = 0; k < simplex.corners; k++) {
        size_t node = element * block->nodes + (first + k) % block->corners;
        tags[k] = block->node_tags[node];
        corner[k] = vec3_times(sampling->scaling, vec3_at(block->points, node));
        vec3_store(simplex.corner[k], 0, corner[k]);
        centre = vec3_plus(centre, 1.0 / simplex.corners, vec3_at(block->points, node));
        for (int j = 0; j < k; j++)
            simplex.size = fmax(simplex.size, vec3_distance(corner[j], corner[k]));
    }
    if (!chart || simplex.size == 0)
        return simplex;
    simplex.start = chart_start(chart, tags, simplex.corners, centre);
    for (int k = 0; k < simplex.corners; k++) {
        Vec3 on_entity = corner[k];
        project(sampling, &simplex, &on_entity);
        simplex.gap[k] = vec3_minus(corner[k], on_entity);
    }
    return simplex;
}

/* A quadrilateral may be split either way, so it stands for four triangles. */
static int simplices_in(const ElementBlock *block) {
    return block->corners == 4 ? 4 : 1;
}

/* A curve or a surface that gets nodes. */
typedef struct {
    bool is_curved;
    Chart chart;
    ElementBlocks blocks;
} Part;

static void sample_part(Sampling *sampling, const Part *part) {
    const ElementBlock *blocks = part->blocks.items;
    for (const ElementBlock *block = blocks; block < blocks + part->blocks.count; block++)
        for (size_t element = 0; element < block->count; element++)
            for (int first = 0; first < simplices_in(block); first++) {
                Simplex simplex = simplex_of(sampling, part->is_curved ? &part->chart : NULL, block,
                                             element, first);
                if (simplex.size > 0)
                    place_nodes(sampling, &simplex);
            }
}

static ShapeNodes table_for(const Part *parts, size_t count) {
    size_t most = 0;
    for (const Part *part = parts; part < parts + count; part++)
        for (size_t i = 0; i < part->blocks.count; i++)
            most += part->blocks.items[i].count * simplices_in(&part->blocks.items[i]);
    ShapeNodes nodes = {.slot_count = 1};
    while (nodes.slot_count <= most * TRIANGLE_NODES)
        nodes.slot_count *= 2;
    nodes.slots = gmsh_allocate(nodes.slot_count, sizeof *nodes.slots);
    return nodes;
}

/* Curves come before surfaces, and straight ones too, so that they place the nodes on them. */
void shape_nodes_send(Gmsh *gmsh, int dim) {
    Entities all = gmsh_entities(gmsh, ANY_DIM);
    Part *parts = gmsh_allocate(all.count, sizeof *parts), *end = parts;
    for (const Entity *entity = all.items; entity < all.items + all.count; entity++)
        if (entity->dim > 0 && entity->dim < dim)
            *end++ = (Part){.chart.entity = *entity, .blocks = gmsh_elements(gmsh, *entity)};
    Sampling sampling = {.scaling = gmsh_get(gmsh, "Mesh.ScalingFactor")};

    gmsh->goes_on_after_errors = true;
    for (Part *part = parts; part < end; part++) {
        const Entity entity = part->chart.entity;
        part->is_curved = chart_open(gmsh, entity, &part->chart);
        if (!part->is_curved && !gmsh_is_type(gmsh, entity, "Line"))
            part->blocks.count = 0;
    }
    sampling.nodes = table_for(parts, end - parts);
    for (const Part *part = parts; part < end; part++)
        sample_part(&sampling, part);
    const Vec3 x = sampling.first_stray;
    if (sampling.stray_count > 0)
        gmsh_report(
            CAUTION_LINE,
            "%zu points of the curved walls, the first at (%.4g, %.4g, %.4g), were not found on "
            "the geometry, so the cells there miss its shape: mesh with smaller cells there",
            sampling.stray_count, x.x, x.y, x.z);
    if (sampling.is_bent)
        gmsh_send(gmsh, PARCEL_SHAPE, sampling.nodes.slots,
                  sampling.nodes.slot_count * sizeof(ShapeNode));
}

ShapeNodes shape_nodes_of(Text parcel) {
    assert(parcel.size % sizeof(ShapeNode) == 0);
    return (ShapeNodes){parcel.size / sizeof(ShapeNode), (void *)parcel.bytes};
}

bool shape_nodes_find(const void *nodes, const double *const corner[4], const int index[4],
                      double point[3]) {
    const ShapeNode *node = slot_for(nodes, node_key(corner, index, 4));
    if (node->key != NO_KEY)
        vec3_store(point, 0, node->point);
    return node->key != NO_KEY;
}
