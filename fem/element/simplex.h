/* The geometry of one simplex. Vectors have three components; those beyond `dim` are zero. */
#pragma once

#include <math.h>

#include "sparse/matrix.h" /* INLINE: callers pass `dim` as a constant, so that loops unroll */

typedef double Vector[3];

typedef struct {
    double measure;
    double gradient[4][3]; /* of each barycentric coordinate */
} Simplex;

static inline double dot3(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double norm3(const double a[3]) {
    return sqrt(dot3(a, a));
}

static inline void copy3(const double from[3], double to[3]) {
    for (int k = 0; k < 3; k++)
        to[k] = from[k];
}

/* a += scale b */
static inline void add3(double a[3], double scale, const double b[3]) {
    for (int k = 0; k < 3; k++)
        a[k] += scale * b[k];
}

static inline void cross3(const double a[3], const double b[3], double product[3]) {
    for (int k = 0; k < 3; k++)
        product[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

/* Scales `a` to length one unless it is zero, and returns its old length. */
static inline double normalize3(double a[3]) {
    double length = norm3(a);
    for (int k = 0; k < 3 && length > 0; k++)
        a[k] /= length;
    return length;
}

/* Removes from `a` its component along a unit vector. */
static inline void project3(double a[3], const double unit[3]) {
    double along = dot3(a, unit);
    for (int k = 0; k < 3; k++)
        a[k] -= along * unit[k];
}

/* From the `dim` edges that leave vertex 0, which must be positively oriented. */
INLINE Simplex simplex_from_edges(int dim, double edge[3][3]) {
    Simplex simplex = {0};
    double(*normal)[3] = simplex.gradient + 1;
    if (dim == 3) {
        for (int a = 0; a < 3; a++) {
            const double *u = edge[(a + 1) % 3], *v = edge[(a + 2) % 3];
            for (int k = 0; k < 3; k++)
                normal[a][k] = u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3];
        }
    } else if (dim == 2) {
        normal[0][0] = edge[1][1], normal[0][1] = -edge[1][0];
        normal[1][0] = -edge[0][1], normal[1][1] = edge[0][0];
    } else {
        normal[0][0] = 1;
    }
    double determinant = dot3(normal[0], edge[0]), inverse = 1 / determinant;
    for (int a = 0; a < dim; a++)
        for (int k = 0; k < dim; k++) {
            normal[a][k] *= inverse;
            simplex.gradient[0][k] -= normal[a][k];
        }
    simplex.measure = determinant * (dim == 3 ? 1.0 / 6 : 1.0 / dim);
    return simplex;
}
