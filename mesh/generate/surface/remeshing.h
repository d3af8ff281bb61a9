/* What the steps of remeshing share. */
#pragma once

#include "mesh/generate/surface/surface.h"

typedef struct {
    Pool *pool; /* of `s` */
    const Surface *original;
    Surface *s;       /* at first a copy of the original, each triangle its own home */
    double size;      /* of the longest edges */
    double *limits;   /* on the size, for each triangle of the original; or NULL */
    bool careful;     /* looks ahead for folds, which only intricate surfaces run into */
    bool curved;      /* no edge may bend further than a quadratic one can follow */
    bool keeps_seams; /* splits no seam, and leaves on the seams only the pinned vertices */
} Remeshing;

/* Edges are kept between these multiples of the size wanted. */
static const double STRETCH_MIN = 0.75, STRETCH_MAX = 1.4;

/* The distance between two vertices, as a multiple of the size wanted. */
static inline double stretch(const Surface *s, int32_t a, int32_t b) {
    const SurfaceVertex *p = &s->vertices[a], *q = &s->vertices[b];
    return 2 * vec3_distance(p->point, q->point) / (p->size + q->size);
}

static inline double side_stretch(const Surface *s, int32_t side) {
    return stretch(s, surface_from(s, side), surface_to(s, side));
}

static inline bool is_kept_seam(const Remeshing *job, int32_t side) {
    return job->keeps_seams && surface_is_seam(job->s, side);
}
