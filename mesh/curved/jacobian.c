/* Bounds the Jacobian determinant of a quadratic simplex by its Bernstein coefficients (Johnen,
 * Remacle and Geuzaine, Geometrical validity of curvilinear finite elements, 2013).
 *
 * The Jacobian matrix is linear, so it is a mean of those at the corners. Its determinant is then a
 * mean of determinants that take each column from any corner, and a Bernstein coefficient is the
 * mean of those that use the same corners. */
#include "mesh/curved/jacobian.h"

#include "mesh/cell.h"

static double area_product(Vec3 a, Vec3 b) {
    return a.x * b.y - a.y * b.x;
}

double jacobian_straight(int dim, const Vec3 corner[4]) {
    Vec3 a = vec3_minus(corner[1], corner[0]), b = vec3_minus(corner[2], corner[0]);
    return dim == 2 ? area_product(a, b)
                    : vec3_dot(vec3_cross(a, b), vec3_minus(corner[3], corner[0]));
}

/* column[v][k] is the derivative at corner v in the direction from corner 0 to corner k + 1. */
typedef struct {
    Vec3 column[4][3];
} Jacobians;

static Jacobians at_corners(int dim, const Vec3 corner[4], const Bend *bend) {
    Vec3 offset[4][4] = {0};
    for (int e = 0; e < edges_per_cell(dim); e++) {
        const int a = CELL_EDGES[e][0], b = CELL_EDGES[e][1];
        offset[a][b] = offset[b][a] = vec3_at(bend->offset[e], 0);
    }
    Jacobians at = {0};
    for (int v = 0; v <= dim; v++)
        for (int k = 0; k < dim; k++)
            at.column[v][k] = vec3_plus(vec3_minus(corner[k + 1], corner[0]), 4,
                                        vec3_minus(offset[v][k + 1], offset[v][0]));
    return at;
}

static double bound_triangle(const Jacobians *at) {
    double least = INFINITY;
    for (int u = 0; u < 3; u++)
        for (int v = u; v < 3; v++) {
            double sum = area_product(at->column[u][0], at->column[v][1]) +
                         area_product(at->column[v][0], at->column[u][1]);
            least = sum < least ? sum : least;
        }
    return least / 2;
}

static double bound_tetrahedron(const Jacobians *at) {
    Vec3 pair[4][4];
    for (int u = 0; u < 4; u++)
        for (int v = u; v < 4; v++)
            pair[u][v] = vec3_plus(vec3_cross(at->column[u][0], at->column[v][1]), 1,
                                   vec3_cross(at->column[v][0], at->column[u][1]));
    double least = INFINITY;
    for (int u = 0; u < 4; u++)
        for (int v = u; v < 4; v++)
            for (int w = v; w < 4; w++) {
                double sum = vec3_dot(pair[u][v], at->column[w][2]) +
                             vec3_dot(pair[u][w], at->column[v][2]) +
                             vec3_dot(pair[v][w], at->column[u][2]);
                least = sum < least ? sum : least;
            }
    return least / 6;
}

double jacobian_lower_bound(int dim, const Vec3 corner[4], const Bend *bend) {
    const Jacobians at = at_corners(dim, corner, bend);
    return dim == 2 ? bound_triangle(&at) : bound_tetrahedron(&at);
}

double jacobian_at_corner(int dim, const Vec3 corner[4], const Bend *bend, int at) {
    const Jacobians all = at_corners(dim, corner, bend);
    const Vec3 *column = all.column[at];
    return jacobian_straight(dim, (Vec3[4]){{0}, column[0], column[1], column[2]});
}
