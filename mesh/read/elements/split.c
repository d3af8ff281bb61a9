/* Each face is split from its lowest corner, and a solid is the cone from its lowest corner over
 * the other faces (Dompierre, Labbe, Vallet and Camarero, 1999). Their "lowest" is by number; ours
 * is by position, so that periodic faces match, a stack of thin layers is split alike throughout,
 * and the numbering of a file does not matter. A distorted element gets another apex. */
#include "mesh/read/elements/split.h"

#include <string.h>

#include "mesh/vec3.h"

/* No mesh lines up with this direction. */
static const Vec3 UPWARD = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};

/* A face takes its other diagonal if that makes its thinner triangle this many times as large. The
 * number is no ratio that a regular mesh has, or rounding would decide. */
static const double FACE_GAIN = 3.137;

/* A split will do if its smallest tetrahedron has this part of their mean volume. */
static const double FAIR_SHARE = 0.15;

static bool is_lower(const double *points, int32_t a, int32_t b) {
    double rise = vec3_dot(UPWARD, vec3_minus(vec3_at(points, b), vec3_at(points, a)));
    return rise > 0 || (rise == 0 && a < b);
}

static int lowest_corner(const int32_t *nodes, int count, const double *points) {
    int lowest = 0;
    for (int k = 1; k < count; k++)
        lowest = is_lower(points, nodes[k], nodes[lowest]) ? k : lowest;
    return lowest;
}

/* For the diagonals from corners 0 and 1, in proportion: the signed area of the thinner half. */
static void measure_halves(const Vec3 x[4], double thinner[2]) {
    Vec3 normal = vec3_cross(vec3_minus(x[2], x[0]), vec3_minus(x[3], x[1]));
    double ear[4];
    for (int k = 0; k < 4; k++)
        ear[k] = vec3_dot(normal, triangle_normal(x[k], x[(k + 1) % 4], x[(k + 3) % 4]));
    thinner[0] = fmin(ear[1], ear[3]);
    thinner[1] = fmin(ear[0], ear[2]);
}

static void add_triangle(Split *split, const int32_t *nodes, int a, int b, int c) {
    if (nodes[a] != nodes[b] && nodes[b] != nodes[c] && nodes[c] != nodes[a])
        memcpy(split->corners[split->count++], (uint8_t[4]){a, b, c}, sizeof *split->corners);
}

static Split halves_from(const int32_t nodes[4], int start) {
    Split split = {0};
    for (int first = start; first < start + 4; first += 2)
        add_triangle(&split, nodes, first % 4, (first + 1) % 4, (first + 2) % 4);
    return split;
}

Split split_quadrilateral(const int32_t nodes[4], const double *points) {
    Vec3 x[4];
    for (int k = 0; k < 4; k++)
        x[k] = vec3_at(points, nodes[k]);
    double thinner[2];
    measure_halves(x, thinner);
    if (thinner[0] < thinner[1] / 2 || thinner[1] < thinner[0] / 2)
        return halves_from(nodes, thinner[0] < thinner[1]);
    return halves_from(nodes, vec3_distance(x[3], x[1]) < (1 - 1e-6) * vec3_distance(x[2], x[0]));
}

/* The corners are put in one order first, so that both sides of the face round alike. */
Split split_face(const int32_t nodes[4], const double *points) {
    int lowest = lowest_corner(nodes, 4, points);
    int step = is_lower(points, nodes[(lowest + 1) % 4], nodes[(lowest + 3) % 4]) ? 1 : 3;
    Vec3 x[4];
    for (int k = 0; k < 4; k++)
        x[k] = vec3_at(points, nodes[(lowest + k * step) % 4]);
    double thinner[2];
    measure_halves(x, thinner);
    return halves_from(nodes, lowest + (thinner[1] > FACE_GAIN * fmax(thinner[0], 0)));
}

/* A solid's faces as triangles. */
typedef struct {
    const int32_t *nodes;
    Vec3 x[ELEMENT_CORNERS_MAX + 1]; /* the corners and the centre, from corner 0 */
    Split triangles;
    int face[12]; /* of each triangle */
} Hull;

static void add_face(Hull *hull, int number, const char *face, const double *points) {
    int32_t nodes[4] = {0};
    for (int k = 0; face[k]; k++)
        nodes[k] = hull->nodes[face[k] - '0'];
    Split halves = face[3] ? split_face(nodes, points) : (Split){1, false, {{0, 1, 2}}};
    for (int i = 0; i < halves.count; i++) {
        const uint8_t *half = halves.corners[i];
        hull->face[hull->triangles.count] = number;
        add_triangle(&hull->triangles, hull->nodes, face[half[0]] - '0', face[half[1]] - '0',
                     face[half[2]] - '0');
    }
}

static bool touches(const Hull *hull, int triangle, int apex) {
    for (int k = 0; k < 3 && apex != SPLIT_CENTRE; k++)
        if (hull->nodes[hull->triangles.corners[triangle][k]] == hull->nodes[apex])
            return true;
    return false;
}

/* Returns the smallest volume over the mean one, which is negative if the cone folds. A corner is
 * no apex if the diagonal of one of its faces passes it by. */
static double make_cone(const Hull *hull, int apex, Split *cone) {
    *cone = (Split){.has_centre = apex == SPLIT_CENTRE};
    double least = INFINITY, most = -INFINITY, sum = 0;
    for (int i = 0; i < hull->triangles.count; i++) {
        bool touching = touches(hull, i, apex);
        if (i > 0 && hull->face[i] == hull->face[i - 1] && touching != touches(hull, i - 1, apex))
            return -INFINITY;
        if (touching)
            continue;
        const uint8_t *base = hull->triangles.corners[i];
        double volume =
            vec3_dot(triangle_normal(hull->x[base[0]], hull->x[base[1]], hull->x[base[2]]),
                     vec3_minus(hull->x[base[0]], hull->x[apex]));
        least = fmin(least, volume);
        most = fmax(most, volume);
        sum += volume;
        memcpy(cone->corners[cone->count], base, 3);
        cone->corners[cone->count++][3] = apex;
    }
    return sum != 0 ? (sum > 0 ? least : most) * cone->count / sum : -INFINITY;
}

Split split_solid(ElementKind kind, const int32_t *nodes, const double *points) {
    const Topology *topology = &TOPOLOGIES[kind];
    Hull hull = {.nodes = nodes};
    for (int k = 0; k < topology->corners; k++) {
        hull.x[k] = vec3_minus(vec3_at(points, nodes[k]), vec3_at(points, nodes[0]));
        hull.x[SPLIT_CENTRE] = vec3_plus(hull.x[SPLIT_CENTRE], 1.0 / topology->corners, hull.x[k]);
    }
    for (int face = 0; topology->skeleton->faces[face]; face++)
        add_face(&hull, face, topology->skeleton->faces[face], points);

    Split best, other;
    double share = make_cone(&hull, lowest_corner(nodes, topology->corners, points), &best);
    for (int k = 0; k <= topology->corners && !(share >= FAIR_SHARE); k++) {
        bool last = k == topology->corners;
        double its_share = make_cone(&hull, last ? SPLIT_CENTRE : k, &other);
        if (its_share > share || (last && !isfinite(share))) {
            share = its_share;
            best = other;
        }
    }
    return best;
}
