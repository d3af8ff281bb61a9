/* Points and directions in space, by value, for geometry that is not on a hot path. */
#pragma once

#include <math.h>
#include <stddef.h>

typedef struct {
    double x, y, z;
} Vector;

/* From an array that holds x, y, z for each point. */
static inline Vector vector_at(const double *points, size_t index) {
    return (Vector){points[3 * index], points[3 * index + 1], points[3 * index + 2]};
}

static inline void vector_store(double *points, size_t index, Vector a) {
    points[3 * index] = a.x;
    points[3 * index + 1] = a.y;
    points[3 * index + 2] = a.z;
}

/* a + scale b */
static inline Vector vector_plus(Vector a, double scale, Vector b) {
    return (Vector){a.x + scale * b.x, a.y + scale * b.y, a.z + scale * b.z};
}

static inline Vector vector_minus(Vector a, Vector b) {
    return vector_plus(a, -1, b);
}

static inline Vector vector_times(double scale, Vector a) {
    return vector_plus((Vector){0}, scale, a);
}

static inline double vector_dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vector vector_cross(Vector a, Vector b) {
    return (Vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vector_length(Vector a) {
    return sqrt(vector_dot(a, a));
}

static inline double vector_distance(Vector a, Vector b) {
    return vector_length(vector_minus(a, b));
}

/* Zero stays zero. */
static inline Vector vector_unit(Vector a) {
    double length = vector_length(a);
    return length > 0 ? vector_times(1 / length, a) : a;
}

/* Of the angle between them; 0 if either is zero. */
static inline double vector_cosine(Vector a, Vector b) {
    double lengths = vector_length(a) * vector_length(b);
    return lengths > 0 ? vector_dot(a, b) / lengths : 0;
}

/* Its length is the triangle's area. */
static inline Vector triangle_normal(Vector a, Vector b, Vector c) {
    return vector_times(0.5, vector_cross(vector_minus(b, a), vector_minus(c, a)));
}
