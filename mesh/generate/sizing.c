#include "mesh/generate/sizing.h"

#include <math.h>
#include <string.h>

#include "mesh/check/build.h"

double sizing_unknowns(const MeshRequest *request, MeshCounts n) {
    if (request->unknowns)
        return request->unknowns(request->context, n.dim, n.vertices, n.edges, n.cells);
    return n.dim * (n.vertices + n.edges) + n.vertices;
}

Error *sizing_admit(const MeshRequest *request, MeshCounts n) {
    if (request->admit)
        TRY(request->admit(request->context, n.dim, n.vertices, n.edges, n.cells));
    if (!(n.cells <= MESH_CELLS_MAX))
        return error_input("a mesh of %.3g cells is more than one process can index (%d): ask for "
                           "fewer unknowns, and reach the size with --refine on several ranks",
                           n.cells, MESH_CELLS_MAX);
    return NULL;
}

enum { TRIAL_CELLS = 6000, ATTEMPTS_MAX = 8 };

/* How far from the unknowns asked for a mesh may be, and how far it is worth another attempt. */
static const double PROMISED = 0.25, GOOD_ENOUGH = 0.2;

/* A change of scale that changes the unknowns by less than this ends the search. */
static const double STUCK = 0.02;

/* A mesh predicts one with up to this many times its unknowns; for more, one between is made. */
static const double REACH = 20;

/* Gmsh's cells in a square or a cube whose side is their size. */
static const double CELLS_PER_BOX[] = {[2] = 2.4, [3] = 5.8};

typedef struct {
    MeshCounts counts;
    double facets; /* on the boundary */
} Sample;

/* The edges follow from Euler's formula, give or take a few for holes. */
static MeshCounts with_edges(int dim, double vertices, double cells, double facets) {
    double edges = dim == 2 ? (3 * cells + facets) / 2 : vertices + cells + facets / 2;
    return (MeshCounts){dim, vertices, edges, cells};
}

static Sample sample_of(const Mesh *mesh) {
    double facets = 0;
    for (int32_t face = 0; face < mesh->cell_count * (mesh->dim + 1); face++)
        facets += mesh->face_label[face] != FACE_INTERIOR;
    return (Sample){with_edges(mesh->dim, mesh->vertex_count, mesh->cell_count, facets), facets};
}

/* A count is a part that goes with the volume and a part that goes with the boundary facets. */
static double scaled_count(double count, double per_facet, Sample sample, double finer) {
    double on_boundary = fmin(per_facet * sample.facets, 0.9 * count);
    return (count - on_boundary + on_boundary / finer) * pow(finer, sample.counts.dim);
}

/* With cells `finer` times smaller. The shares of a facet in 3D are fitted to meshes of tubes. */
static MeshCounts extrapolate(Sample sample, double finer) {
    MeshCounts n = sample.counts;
    return with_edges(n.dim, scaled_count(n.vertices, n.dim == 2 ? 0.5 : 0.41, sample, finer),
                      scaled_count(n.cells, n.dim == 2 ? 0 : 0.72, sample, finer),
                      sample.facets * pow(finer, n.dim - 1));
}

static double finer_for(const MeshRequest *request, Sample sample, double dofs) {
    double low = 1e-3, high = 1e30;
    for (int step = 0; step < 30; step++) {
        double middle = sqrt(low * high);
        if (sizing_unknowns(request, extrapolate(sample, middle)) < dofs)
            low = middle;
        else
            high = middle;
    }
    return high;
}

double sizing_trial_size(const MeshRequest *request, int dim, double measure) {
    MeshCounts typical = dim == 2 ? with_edges(2, 0.53, 1, 0.06) : with_edges(3, 0.27, 1, 0.35);
    double cells = request->dofs / sizing_unknowns(request, typical);
    if (cells == 0 || cells > 2 * TRIAL_CELLS)
        cells = TRIAL_CELLS;
    return pow(CELLS_PER_BOX[dim] * measure / cells, 1.0 / dim);
}

/* Holds back an attempt's messages until it is known to be the one that is kept. */
typedef struct {
    int count;
    LogKind kinds[16];
    char texts[16][300];
} HeldMessages;

static void hold_message(void *context, LogKind kind, const char *text) {
    HeldMessages *held = context;
    if (held->count == LENGTH(held->kinds))
        return;
    held->kinds[held->count] = kind;
    strncat(held->texts[held->count++], text, sizeof held->texts[0] - 1);
}

typedef struct {
    double scale, dofs;
    Mesh mesh;
    MeshOrigin origin;
    HeldMessages messages;
} Attempt;

/* The scales that were found too coarse and too fine, or 0, and the unknowns that they gave. */
typedef struct {
    double scale[2], dofs[2];
} Bracket;

static Error *next_scale(const MeshRequest *request, const Attempt *last, Bracket *known,
                         double *scale) {
    Sample sample = sample_of(&last->mesh);
    double finer = request->dofs > 0 ? finer_for(request, sample, request->dofs) : last->scale;
    TRY(sizing_admit(request, extrapolate(sample, finer)));
    if (request->dofs > REACH * last->dofs)
        finer = finer_for(request, sample, sqrt(request->dofs * last->dofs));
    *scale = last->scale / finer;
    if (request->dofs == 0)
        return NULL;

    bool too_fine = last->dofs > request->dofs;
    bool again = known->scale[too_fine] > 0 && fabs(log(last->dofs / request->dofs)) < 1;
    known->scale[too_fine] = last->scale;
    known->dofs[too_fine] = last->dofs;
    if (known->scale[0] > 0 && known->scale[1] > 0) {
        double t = log(request->dofs / known->dofs[0]) / log(known->dofs[1] / known->dofs[0]);
        *scale = known->scale[0] * pow(known->scale[1] / known->scale[0], t);
    } else if (again && too_fine) { /* small features resist coarsening */
        *scale /= finer;
    }
    return NULL;
}

static double miss(const MeshRequest *request, const Attempt *attempt) {
    if (request->dofs > 0)
        return fabs(attempt->dofs / request->dofs - 1);
    return attempt->scale == 1 ? 0 : INFINITY;
}

typedef struct {
    Mesher *mesher;
    const void *context;
    const MeshRequest *request;
    const Log *log;
} Fitting;

static Error *attempt_scale(Pool *pool, const Fitting *job, double scale, Attempt *attempt) {
    *attempt = (Attempt){.scale = scale};
    Log holder = {.message = hold_message, .context = &attempt->messages};
    TRY(job->mesher(pool, job->context, &attempt->scale, &holder, &attempt->mesh,
                    &attempt->origin));
    attempt->dofs = sizing_unknowns(job->request, sample_of(&attempt->mesh).counts);
    log_message(job->log, LOG_DETAIL, "a mesh at scale %.3g has about %.0f unknowns",
                attempt->scale, attempt->dofs);
    return NULL;
}

/* A trial may fail for being too coarse, so it gets a second chance. */
static Error *attempt_trial(Pool *pool, const Fitting *job, Attempt *attempt) {
    Error *error = attempt_scale(pool, job, SIZING_TRIAL, attempt);
    if (!error || error->kind != ERROR_INPUT || attempt->scale == 1)
        return error;
    error_free(error);
    bool own_sizes = attempt->scale == SIZING_TRIAL || job->request->dofs == 0;
    return attempt_scale(pool, job, own_sizes ? 1 : attempt->scale / 2.5, attempt);
}

/* `best` lives in `kept`. */
static Error *search(Pool *kept, const Fitting *job, Attempt *best) {
    const MeshRequest *request = job->request;
    Bracket known = {0};
    double scale = 0;
    TRY(attempt_trial(kept, job, best));
    if (miss(request, best) > GOOD_ENOUGH)
        TRY(next_scale(request, best, &known, &scale));
    for (int count = 1; count < ATTEMPTS_MAX && miss(request, best) > GOOD_ENOUGH; count++) {
        SCRATCH(scratch);
        Attempt attempt;
        Error *error = attempt_scale(scratch, job, scale, &attempt);
        if (error && error->kind == ERROR_INPUT && request->dofs > 0 && scale > best->scale) {
            error_free(error); /* the geometry cannot be meshed so coarsely */
            break;
        }
        TRY(error);
        bool stuck = request->dofs > 0 && fabs(attempt.dofs / best->dofs - 1) < STUCK;
        if (miss(request, &attempt) > GOOD_ENOUGH && !stuck)
            TRY(next_scale(request, &attempt, &known, &scale));
        if (miss(request, &attempt) < miss(request, best)) {
            pool_clear(kept);
            pool_adopt(kept, scratch);
            *best = attempt;
        }
        if (stuck)
            break;
    }
    return NULL;
}

Error *sizing_fit(Pool *pool, Mesher *mesher, const void *context, const MeshRequest *request,
                  const Log *log, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(kept);
    Attempt best = {0};
    TRY(search(kept, &(Fitting){mesher, context, request, log}, &best));
    for (int i = 0; i < best.messages.count; i++)
        log_message(log, best.messages.kinds[i], "%s", best.messages.texts[i]);
    if (miss(request, &best) > PROMISED)
        log_message(
            log, LOG_WARNING,
            "the mesh has about %.0f unknowns, the nearest to %.0f that the geometry allows",
            best.dofs, request->dofs);
    *mesh = best.mesh;
    *origin = best.origin;
    pool_adopt(pool, kept);
    return NULL;
}
