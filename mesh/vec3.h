/* Points and directions in space, by value, for geometry that is not on a hot path. */
#pragma once

#include <math.h>
#include <stddef.h>

typedef struct {
    double x, y, z;
} Vec3;

/* From an array that holds x, y, z for each point. */
static inline Vec3 vec3_at(const double *points, size_t index) {
    return (Vec3){points[3 * index], points[3 * index + 1], points[3 * index + 2]};
}

static inline void vec3_store(double *points, size_t index, Vec3 a) {
    points[3 * index] = a.x;
    points[3 * index + 1] = a.y;
    points[3 * index + 2] = a.z;
}

/* a + scale b */
static inline Vec3 vec3_plus(Vec3 a, double scale, Vec3 b) {
    return (Vec3){a.x + scale * b.x, a.y + scale * b.y, a.z + scale * b.z};
}

static inline Vec3 vec3_minus(Vec3 a, Vec3 b) {
    return vec3_plus(a, -1, b);
}

static inline Vec3 vec3_times(double scale, Vec3 a) {
    return vec3_plus((Vec3){0}, scale, a);
}

static inline double vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(Vec3 a) {
    return sqrt(vec3_dot(a, a));
}

static inline double vec3_distance(Vec3 a, Vec3 b) {
    return vec3_length(vec3_minus(a, b));
}

/* Zero stays zero. */
static inline Vec3 vec3_unit(Vec3 a) {
    double length = vec3_length(a);
    return length > 0 ? vec3_times(1 / length, a) : a;
}

/* Of the angle between them; 0 if either is zero. */
static inline double vec3_cosine(Vec3 a, Vec3 b) {
    double lengths = vec3_length(a) * vec3_length(b);
    return lengths > 0 ? vec3_dot(a, b) / lengths : 0;
}

/* Its length is the triangle's area. */
static inline Vec3 triangle_normal(Vec3 a, Vec3 b, Vec3 c) {
    return vec3_times(0.5, vec3_cross(vec3_minus(b, a), vec3_minus(c, a)));
}
