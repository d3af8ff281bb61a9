/* The order of the steps, and the collapses. */
#include "mesh/generate/surface/rounds.h"

#include "mesh/generate/surface/edit.h"
#include "mesh/generate/surface/flips.h"
#include "mesh/generate/surface/moves.h"
#include "mesh/generate/surface/sizes.h"
#include "mesh/generate/surface/splits.h"

/* Rounds end once so many have been calm. A few more only flip and relax. */
enum { ROUNDS_MAX = 40, SETTLING_ROUNDS = 4, POLISHING_ROUNDS = 3 };

/* A round is calm if it changes the number of vertices by less than this. */
static const double CALM = 0.03;

/* Collapses take edges in so many classes of length, each twice as long as the last. */
enum { COLLAPSE_LEVELS = 5 };

/* On a seam that is kept, edges count as this many times shorter, so that all are collapsed. */
static const double SEAM_COLLAPSE = 8;

/* A kink is as sharp at any scale, so an edge is halved for its bend only so many times. */
enum { BEND_SWEEPS = 3 };

/* Subdivision lowers the longest length allowed by this factor, so an edge is not halved twice. */
static const double SUBDIVISION_STEP = 0.7;

static bool stays_short(const Surface *s, int32_t side) {
    FOR_EACH_SPOKE (spoke, s, side)
        if (stretch(s, surface_to(s, side), surface_to(s, spoke)) > STRETCH_MAX)
            return false;
    return true;
}

static bool is_too_short(const Remeshing *job, int32_t side, double limit) {
    double length = side_stretch(job->s, side);
    if (is_kept_seam(job, side))
        return length < SEAM_COLLAPSE * limit;
    return length < limit && stays_short(job->s, side);
}

/* The shortest go first, so that a fine surface coarsens evenly. */
static void collapse_short_edges(const Remeshing *job) {
    Surface *s = job->s;
    for (int level = COLLAPSE_LEVELS - 1; level >= 0; level--) {
        double limit = ldexp(STRETCH_MIN, -level);
        for (int32_t side = 0; side < 3 * s->triangle_count; side++)
            if (!s->triangles[side / 3].removed && is_too_short(job, side, limit) &&
                surface_can_collapse(s, side) &&
                remeshing_can_move(job, side, surface_head(s, side), true))
                surface_collapse(s, side);
    }
}

/* CAD programs cover a cylinder with needles as long as it is. They are cut up first, without any
 * change of shape, as every other step would draw chords through the body. */
static Error *subdivide(const Remeshing *job) {
    TRY(surface_choose_sizes(job->s, job->size, job->curved, job->limits));
    double limit = 0;
    for (int32_t side = 0; side < 3 * job->s->triangle_count; side++)
        limit = fmax(limit, side_stretch(job->s, side));
    while ((limit *= SUBDIVISION_STEP) > STRETCH_MAX) { /* the longest first, or needles multiply */
        TRY(remeshing_split_long(job, limit, true));
        remeshing_flip(job, FLAT_COSINE); /* which shortens most of the flat ones */
        TRY(remeshing_split_long(job, limit, false));
    }
    return NULL;
}

Error *remeshing_run(const Remeshing *job) {
    Surface *s = job->s;
    TRY(subdivide(job));
    for (int round = 0, calm = 0; round < ROUNDS_MAX && calm < SETTLING_ROUNDS; round++) {
        int32_t before = s->vertex_count;
        TRY(surface_choose_sizes(s, job->size, job->curved, job->limits));
        TRY(remeshing_split_long(job, STRETCH_MAX, false));
        collapse_short_edges(job);
        TRY(surface_compact(s));
        remeshing_flip(job, RIDGE_COSINE);
        remeshing_relax(job);
        calm += fabs((double)s->vertex_count / before - 1) < CALM;
    }
    for (int round = 0; round < POLISHING_ROUNDS; round++) {
        remeshing_relax(job);
        remeshing_flip(job, RIDGE_COSINE);
    }
    remeshing_snap(s);
    for (int sweep = 0; job->curved && s->texture == TEXTURE_CLEAN && sweep < BEND_SWEEPS;
         sweep++) {
        TRY(remeshing_split_bent(job));
        remeshing_snap(s);
        remeshing_flip(job, RIDGE_COSINE);
    }
    return NULL;
}
