/* Across a narrow gap or neck, the chords of one side may cut through the other. Remeshing then
 * starts again with shorter edges there, and if those do not help, it leaves the place as it is. */
#include "mesh/generate/surface/remesh.h"

#include "mesh/generate/surface/copies.h"
#include "mesh/generate/surface/crossings.h"
#include "mesh/generate/surface/places.h"
#include "mesh/generate/surface/project.h"
#include "mesh/generate/surface/rounds.h"
#include "mesh/generate/surface/seams.h"
#include "mesh/generate/surface/sizes.h"

enum { SHORTENING_ATTEMPTS = 3, ATTEMPTS_MAX = 8 };

/* Edges are not shortened below this fraction of the size. */
static const double LEAST_LIMIT = 0.04;

/* `frozen` is NULL, or says of each vertex whether it stays, with its edges to others that do. */
static Error *copy_original(const Remeshing *job, const bool *frozen) {
    Surface *s = job->s;
    *s = *job->original;
    NEW_COPY(job->pool, s->vertices, s->vertices, s->vertex_count);
    NEW_COPY(job->pool, s->triangles, s->triangles, s->triangle_count);
    for (int32_t t = 0; t < s->triangle_count; t++)
        s->triangles[t].home = t;
    for (int32_t side = 0; frozen && side < 3 * s->triangle_count; side++)
        if (frozen[surface_from(s, side)] && frozen[surface_to(s, side)]) {
            s->vertices[surface_from(s, side)].pinned = true;
            s->triangles[side / 3].crease[side % 3] = true;
        }
    return NULL;
}

/* The triangle of the original under the centre of a new one. */
static int32_t true_home(const Remeshing *job, int32_t triangle) {
    int32_t home = job->s->triangles[triangle].home;
    surface_project(job->original, surface_centre(job->s, 3 * triangle), &home);
    return home;
}

static Error *shorten(Pool *pool, Remeshing *job, const Crossings *crossings) {
    if (!job->limits) {
        NEW(pool, job->limits, job->original->triangle_count);
        for (int32_t t = 0; t < job->original->triangle_count; t++)
            job->limits[t] = INFINITY;
    }
    for (int32_t i = 0; i < crossings->count; i++) {
        int32_t triangle = crossings->triangles[i];
        double length = vec3_length(surface_along(job->s, surface_longest_side(job->s, triangle)));
        double *limit = &job->limits[true_home(job, triangle)];
        *limit = fmin(*limit, fmax(length / 2, LEAST_LIMIT * job->size));
    }
    surface_grade_limits(job->original, job->limits);
    return NULL;
}

/* The triangles under the crossings, and their neighbours. */
static Error *freeze(Pool *pool, const Remeshing *job, const Crossings *crossings, bool **frozen) {
    const Surface *original = job->original;
    if (!*frozen)
        NEW_ZERO(pool, *frozen, original->vertex_count);
    for (int32_t i = 0; i < crossings->count; i++) {
        int32_t home = true_home(job, crossings->triangles[i]);
        for (int32_t side = 3 * home; side < 3 * home + 3; side++)
            FOR_EACH_SPOKE (spoke, original, side)
                (*frozen)[surface_to(original, spoke)] = true;
    }
    return NULL;
}

static Error *refuse_if_crossed(const Surface *original) {
    SCRATCH(scratch);
    Crossings crossings;
    TRY(surface_find_crossings(scratch, original, &crossings));
    return crossings.count > 0 ? crossings_refuse(&crossings) : NULL;
}

/* The masters' outlines are settled first. The rest is then remeshed again around their images. */
static Error *run_with_pairs(Remeshing job) {
    TRY(surface_share_corners(job.pool, job.s));
    TRY(remeshing_run(&job));
    TRY(surface_share_master_seams(job.pool, job.s));
    job.keeps_seams = true;
    TRY(remeshing_run(&job));
    TRY(surface_share_all_seams(job.pool, job.s));
    return surface_copy_masters(job.pool, job.s);
}

Error *surface_remesh(Pool *pool, const Surface *original, double size, bool curved,
                      Surface *remeshed) {
    SCRATCH(scratch);
    Remeshing job = {pool,
                     original,
                     remeshed,
                     size,
                     .careful = original->texture != TEXTURE_CLEAN,
                     .curved = curved};
    Crossings crossings;
    bool *frozen = NULL;
    for (int attempt = 1; attempt <= ATTEMPTS_MAX; attempt++) {
        TRY(copy_original(&job, frozen));
        TRY(original->pair_count > 0 ? run_with_pairs(job) : remeshing_run(&job));
        TRY(surface_find_crossings(scratch, remeshed, &crossings));
        if (crossings.count == 0)
            return NULL;
        if (attempt == 1)
            TRY(refuse_if_crossed(original));
        job.careful = true;
        TRY(attempt < SHORTENING_ATTEMPTS ? shorten(scratch, &job, &crossings)
                                          : freeze(scratch, &job, &crossings, &frozen));
        pool_free(pool, remeshed->vertices);
        pool_free(pool, remeshed->triangles);
    }
    return error_input("the surface cannot be filled, as its gap at %s is much narrower than the "
                       "cells: raise --dofs, or widen the gap",
                       surface_place(crossings.place).text);
}
