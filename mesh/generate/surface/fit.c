/* A least-squares fit: first of the creases, and then of the sheets between them.
 *
 * To pass through points of the original would make a wave of each of its facets, as one node lands
 * on a ridge and the next in the middle of a facet. The fit runs between the two, and so keeps the
 * original's volume. Node v is vertex v, and node vertex_count + side is the middle of an edge. */
#include "mesh/generate/surface/fit.h"

#include "mesh/generate/surface/crossings.h"
#include "mesh/generate/surface/project.h"

/* Samples lie at the centres of the pieces that come of cutting each edge in so many. */
enum { CUTS = 4, SAMPLES_MAX = CUTS * CUTS, NODES_MAX = 6 };

/* Scaled by its diagonal, a quadratic mass matrix has its spectrum within [0.39, 2.06] (Wathen,
 * 1987). So each of these Jacobi steps takes off three tenths of the error. */
static const double DAMPING = 0.8;
enum { JACOBI_STEPS = 12 };

/* Relative to an edge: a distance that is rounding, and one that only a lost projection gives. */
static const double NEGLIGIBLE = 1e-5, IMPLAUSIBLE = 0.35;

/* The quadratic basis on an edge or a triangle: its corners, then the middles of its sides. */
typedef struct {
    int nodes, samples;
    double value[SAMPLES_MAX][NODES_MAX], mass[NODES_MAX][NODES_MAX];
} Basis;

static void add_sample(Basis *basis, double a, double b, double c) {
    const double on_edge[NODES_MAX] = {a * (2 * a - 1), b * (2 * b - 1), 4 * a * b};
    const double on_triangle[NODES_MAX] = {on_edge[0], on_edge[1], c * (2 * c - 1),
                                           4 * a * b,  4 * b * c,  4 * c * a};
    const double *value = basis->nodes == NODES_MAX ? on_triangle : on_edge;
    for (int i = 0; i < basis->nodes; i++) {
        basis->value[basis->samples][i] = value[i];
        for (int j = 0; j < basis->nodes; j++)
            basis->mass[i][j] += value[i] * value[j];
    }
    basis->samples++;
}

static Basis edge_basis(void) {
    Basis basis = {.nodes = 3};
    for (int i = 0; i < SAMPLES_MAX; i++)
        add_sample(&basis, 1 - (i + 0.5) / SAMPLES_MAX, (i + 0.5) / SAMPLES_MAX, 0);
    return basis;
}

/* Row by row and to and fro, so that each projection starts next to the last. */
static Basis triangle_basis(void) {
    Basis basis = {.nodes = NODES_MAX};
    for (int row = 0; row < CUTS; row++)
        for (int count = 2 * (CUTS - row) - 1, i = 0; i < count; i++) {
            int place = row % 2 ? count - 1 - i : i, column = place / 2;
            double inset = (1 + place % 2) / 3.0;
            double b = (column + inset) / CUTS, c = (row + inset) / CUTS;
            add_sample(&basis, 1 - b - c, b, c);
        }
    return basis;
}

typedef struct {
    int32_t node[NODES_MAX];
    double weight;
} Element;

typedef struct {
    const Surface *original, *s;
    int32_t node_count, element_count;
    Vec3 *point;       /* of each node */
    bool *fixed;       /* of each node */
    Vec3 *load;        /* of each node: the gaps to the original, weighted by its basis function */
    Element *elements; /* the creases' edges, or the triangles */
} Fit;

static int32_t middle_node(const Surface *s, int32_t side) {
    int32_t twin = surface_twin(s, side);
    return s->vertex_count + (side < twin ? side : twin);
}

/* For a point near `side`. */
static Vec3 gap_at(const Fit *fit, int32_t side, bool crease, int32_t homes[2], Vec3 point) {
    Vec3 gap = surface_gap(fit->original, point, crease, homes);
    double relative = vec3_length(gap) / vec3_length(surface_along(fit->s, side));
    return relative > NEGLIGIBLE && relative < IMPLAUSIBLE ? gap : (Vec3){0};
}

static void find_homes(const Surface *s, int32_t side, int32_t homes[2]) {
    homes[0] = s->triangles[side / 3].home;
    homes[1] = s->triangles[surface_twin(s, side) / 3].home;
}

/* The first guess puts the middles of the creases, or of the other edges, on the original. */
static void project_middles(Fit *fit, bool creases) {
    const Surface *s = fit->s;
    for (int32_t side = 0, homes[2]; side < 3 * s->triangle_count; side++) {
        if (side > surface_twin(s, side) || surface_is_crease(s, side) != creases)
            continue;
        Vec3 middle = vec3_times(
            0.5, vec3_plus(fit->point[surface_from(s, side)], 1, fit->point[surface_to(s, side)]));
        find_homes(s, side, homes);
        fit->point[middle_node(s, side)] =
            vec3_plus(middle, 1, gap_at(fit, side, creases, homes, middle));
    }
}

static void add_element(Fit *fit, const Basis *basis, int32_t side, Element element) {
    int32_t homes[2];
    find_homes(fit->s, side, homes);
    for (int sample = 0; sample < basis->samples; sample++) {
        const double *value = basis->value[sample];
        Vec3 point = {0};
        for (int i = 0; i < basis->nodes; i++)
            point = vec3_plus(point, value[i], fit->point[element.node[i]]);
        Vec3 gap = gap_at(fit, side, basis->nodes < NODES_MAX, homes, point);
        for (int i = 0; i < basis->nodes; i++)
            fit->load[element.node[i]] =
                vec3_plus(fit->load[element.node[i]], element.weight * value[i], gap);
    }
    fit->elements[fit->element_count++] = element;
}

/* load -= mass step */
static void subtract_mass(Fit *fit, const Basis *basis, const Vec3 *step) {
    for (const Element *e = fit->elements; e < fit->elements + fit->element_count; e++)
        for (int i = 0; i < basis->nodes; i++)
            for (int j = 0; j < basis->nodes; j++)
                fit->load[e->node[i]] = vec3_plus(fit->load[e->node[i]],
                                                  -e->weight * basis->mass[i][j], step[e->node[j]]);
}

/* Moves the free nodes of the elements, fixes them there, and forgets the elements. */
static Error *solve(Fit *fit, const Basis *basis) {
    SCRATCH(scratch);
    double *diagonal;
    Vec3 *step;
    NEW_ZERO(scratch, diagonal, fit->node_count);
    NEW_ZERO(scratch, step, fit->node_count);
    for (const Element *e = fit->elements; e < fit->elements + fit->element_count; e++)
        for (int i = 0; i < basis->nodes; i++)
            diagonal[e->node[i]] += fit->fixed[e->node[i]] ? 0 : e->weight * basis->mass[i][i];
    for (int count = 0; count < JACOBI_STEPS; count++) {
        for (int32_t node = 0; node < fit->node_count; node++)
            if (diagonal[node] > 0) {
                step[node] = vec3_times(DAMPING / diagonal[node], fit->load[node]);
                fit->point[node] = vec3_plus(fit->point[node], 1, step[node]);
            }
        subtract_mass(fit, basis, step);
    }
    for (int32_t node = 0; node < fit->node_count; node++)
        fit->fixed[node] |= diagonal[node] > 0;
    fit->element_count = 0;
    return NULL;
}

static Error *fit_creases(Fit *fit) {
    const Surface *s = fit->s;
    Basis basis = edge_basis();
    project_middles(fit, true);
    for (int32_t side = 0; side < 3 * s->triangle_count; side++)
        if (side < surface_twin(s, side) && surface_is_crease(s, side))
            add_element(
                fit, &basis, side,
                (Element){{surface_from(s, side), surface_to(s, side), middle_node(s, side)},
                          vec3_length(surface_along(s, side))});
    return solve(fit, &basis);
}

static Error *fit_sheets(Fit *fit) {
    const Surface *s = fit->s;
    Basis basis = triangle_basis();
    project_middles(fit, false);
    for (int32_t first = 0; first < 3 * s->triangle_count; first += 3) {
        Element element = {.weight = vec3_length(surface_normal(s, first))};
        for (int k = 0; k < 3; k++) {
            element.node[k] = surface_from(s, first + k);
            element.node[3 + k] = middle_node(s, first + k);
        }
        add_element(fit, &basis, surface_longest_side(s, first / 3), element);
    }
    return solve(fit, &basis);
}

Error *surface_fit(Pool *pool, const Surface *original, Surface *s, Vec3 **offsets) {
    SCRATCH(scratch);
    int32_t sides = 3 * s->triangle_count;
    Fit fit = {.original = original, .s = s, .node_count = s->vertex_count + sides};
    NEW_ZERO(scratch, fit.point, fit.node_count);
    NEW_ZERO(scratch, fit.load, fit.node_count);
    NEW_ZERO(scratch, fit.fixed, fit.node_count);
    NEW(scratch, fit.elements, sides / 2);
    NEW(pool, *offsets, sides);
    for (int32_t v = 0; v < s->vertex_count; v++) {
        fit.point[v] = s->vertices[v].point;
        fit.fixed[v] = s->vertices[v].pinned;
    }
    TRY(fit_creases(&fit));
    TRY(fit_sheets(&fit));

    TRY(surface_move_without_crossing(s, fit.point));
    for (int32_t side = 0; side < sides; side++) {
        Vec3 middle = vec3_times(0.5, vec3_plus(surface_tail(s, side), 1, surface_head(s, side)));
        Vec3 offset = vec3_minus(fit.point[middle_node(s, side)], middle);
        bool is_bent = vec3_length(offset) > NEGLIGIBLE * vec3_length(surface_along(s, side));
        (*offsets)[side] = is_bent ? offset : (Vec3){0};
    }
    return NULL;
}
