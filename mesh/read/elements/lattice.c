#include "mesh/read/elements/lattice.h"

#include <string.h>

/* By how much the order falls from an element to the like one that its inner nodes form. Those of
 * prisms and pyramids form none, and are not used. */
static const int INNER_DROP[ELEMENT_KIND_COUNT] = {[ELEMENT_TRIANGLE] = 3,
                                                   [ELEMENT_QUADRILATERAL] = 2,
                                                   [ELEMENT_TETRAHEDRON] = 4,
                                                   [ELEMENT_HEXAHEDRON] = 2};

/* Reference coordinates that differ by less are equal. */
static const double ROUNDING = 1e-12;

typedef struct {
    Lattice *lattice;
    int count;
} Numberer;

/* An element, or a face of it, or what is left of either inside its outer nodes. */
typedef struct {
    ElementKind kind;
    int order;
    Vec3 corner[ELEMENT_CORNERS_MAX]; /* in whole steps of the lattice */
} Shell;

static void number_node(Numberer *numberer, Vec3 at) {
    if (numberer->count < numberer->lattice->type.nodes)
        numberer->lattice->node[lround(at.x)][lround(at.y)][lround(at.z)] = numberer->count++;
}

static Vec3 step_along(const Shell *shell, const char *edge) {
    return vec3_times(1.0 / shell->order,
                      vec3_minus(shell->corner[edge[1] - '0'], shell->corner[edge[0] - '0']));
}

static void number_shell(Numberer *numberer, const Shell *shell);

/* Each corner moves one step along each of its edges. */
static void number_inside(Numberer *numberer, const Shell *shell) {
    Shell inner = *shell;
    inner.order -= INNER_DROP[shell->kind];
    if (!INNER_DROP[shell->kind] || inner.order < 0)
        return;
    for (const char *const *edge = TOPOLOGIES[shell->kind].skeleton->edges; *edge; edge++)
        for (int end = 0; end < 2; end++) {
            Vec3 *corner = &inner.corner[(*edge)[end] - '0'];
            *corner = vec3_plus(*corner, end ? -1 : 1, step_along(shell, *edge));
        }
    number_shell(numberer, &inner);
}

static void number_shell(Numberer *numberer, const Shell *shell) {
    const Topology *topology = &TOPOLOGIES[shell->kind];
    const Skeleton *skeleton = &topology->skeleton[numberer->lattice->type.numbering];
    for (int k = 0; k < (shell->order ? topology->corners : 1); k++)
        number_node(numberer, shell->corner[k]);
    for (const char *const *edge = skeleton->edges; *edge; edge++)
        for (int i = 1; i < shell->order; i++)
            number_node(numberer,
                        vec3_plus(shell->corner[**edge - '0'], i, step_along(shell, *edge)));
    for (const char *const *face = skeleton->faces; *face; face++) {
        Shell side = {.kind = (*face)[3] ? ELEMENT_QUADRILATERAL : ELEMENT_TRIANGLE, shell->order};
        for (int k = 0; (*face)[k]; k++)
            side.corner[k] = shell->corner[(*face)[k] - '0'];
        number_inside(numberer, &side);
    }
    number_inside(numberer, shell);
}

Lattice lattice_of_type(ElementType type) {
    Lattice lattice = {.type = type};
    memset(lattice.node, -1, sizeof lattice.node);
    Shell whole = {.kind = type.kind, .order = type.order};
    for (int k = 0; k < TOPOLOGIES[type.kind].corners; k++)
        whole.corner[k] = vec3_times(type.order, reference_corner(type.kind, k));
    number_shell(&(Numberer){.lattice = &lattice}, &whole);
    return lattice;
}

static int node_at(const Lattice *lattice, Vec3 at) {
    Vec3 steps = vec3_times(lattice->type.order, at);
    Vec3 whole = {floor(steps.x + 0.5), floor(steps.y + 0.5), floor(steps.z + 0.5)};
    Vec3 off = vec3_minus(steps, whole);
    return vec3_length(off) < ROUNDING ? lattice->node[(int)whole.x][(int)whole.y][(int)whole.z]
                                       : -1;
}

/* The first-order shape function of a corner. */
static double corner_weight(ElementKind kind, int corner, Vec3 at) {
    const int *c = TOPOLOGIES[kind].corner_at[corner];
    if (element_is_simplex(kind))
        return corner ? vec3_dot(reference_corner(kind, corner), at) : 1 - at.x - at.y - at.z;
    double height = c[2] ? at.z : 1 - at.z;
    if (kind == ELEMENT_PRISM)
        return height * (c[0] ? at.x : c[1] ? at.y : 1 - at.x - at.y);
    if (kind == ELEMENT_PYRAMID) {
        if (c[2] || height < ROUNDING)
            return height;
        at = vec3_times(1 / height, at);
    }
    return height * (c[0] ? at.x : 1 - at.x) * (c[1] ? at.y : 1 - at.y);
}

/* The weight of the corners of an edge and of the triangles on it: 1 all over those triangles, and
 * falling linearly across a quadrilateral. */
static double weight_around(ElementKind kind, const char *edge, const double *weight) {
    double sum = weight[edge[0] - '0'] + weight[edge[1] - '0'];
    for (const char *const *face = TOPOLOGIES[kind].skeleton->faces; *face; face++)
        if (strlen(*face) == 3 && strchr(*face, edge[0]) && strchr(*face, edge[1]))
            sum += weight[(*face)[strspn(*face, edge)] - '0'];
    return element_is_simplex(kind) ? 1 : sum;
}

/* The edge's distance from its chord over t (1 - t), which is a polynomial, at t. */
static Vec3 edge_kernel(const Lattice *lattice, const int32_t *nodes, const double *points,
                        const char *edge, double t) {
    int order = lattice->type.order, a = edge[0] - '0', b = edge[1] - '0';
    Vec3 from = reference_corner(lattice->type.kind, a), start = vec3_at(points, nodes[a]);
    Vec3 along = vec3_minus(reference_corner(lattice->type.kind, b), from);
    Vec3 chord = vec3_minus(vec3_at(points, nodes[b]), start), kernel = {0};
    for (int i = 1; i < order; i++) {
        double s = (double)i / order, basis = 1 / (s * (1 - s));
        for (int j = 1; j < order; j++)
            basis *= j == i ? 1 : (t * order - j) / (i - j);
        Vec3 node = vec3_at(points, nodes[node_at(lattice, vec3_plus(from, s, along))]);
        kernel = vec3_plus(kernel, basis, vec3_plus(vec3_minus(node, start), -s, chord));
    }
    return kernel;
}

/* Szabo and Babuska's blending on triangles, and Coons's on quadrilaterals. */
static Vec3 blend_edges(const Lattice *lattice, const int32_t *nodes, const double *points,
                        Vec3 at) {
    ElementKind kind = lattice->type.kind;
    double weight[ELEMENT_CORNERS_MAX] = {0};
    Vec3 origin = vec3_at(points, nodes[0]), sum = {0};
    for (int k = 0; k < TOPOLOGIES[kind].corners; k++) {
        weight[k] = corner_weight(kind, k, at);
        sum = vec3_plus(sum, weight[k], vec3_minus(vec3_at(points, nodes[k]), origin));
    }
    for (const char *const *edge = TOPOLOGIES[kind].skeleton->edges; *edge; edge++) {
        double a = weight[(*edge)[0] - '0'], b = weight[(*edge)[1] - '0'];
        if (a < ROUNDING || b < ROUNDING)
            continue;
        double around = weight_around(kind, *edge, weight);
        sum = vec3_plus(sum, a * b / around,
                        edge_kernel(lattice, nodes, points, *edge, (1 + (b - a) / around) / 2));
    }
    return vec3_plus(origin, 1, sum);
}

Vec3 lattice_position(const Lattice *lattice, const int32_t *nodes, const double *points, Vec3 at) {
    int node = node_at(lattice, at);
    return node >= 0 ? vec3_at(points, nodes[node]) : blend_edges(lattice, nodes, points, at);
}
