#include "mesh/sizing.h"

#include <math.h>
#include <string.h>

#include "mesh/build.h"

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

/* A mesh predicts one with up to this many times its unknowns; for more, one between is made. */
static const double REACH = 64;

/* Gmsh's cells in a square or a cube whose side is their size. */
static const double CELLS_PER_BOX[] = {[2] = 2.3, [3] = 4.6};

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

/* With cells `finer` times smaller. Half of what a boundary vertex stands for is outside. */
static MeshCounts extrapolate(Sample sample, double finer) {
    MeshCounts n = sample.counts;
    double bulk = pow(finer, n.dim), facets = sample.facets * bulk / finer;
    double outside = n.dim == 2 ? 0.5 : 0.25;
    double vertices = (n.vertices - outside * sample.facets) * bulk + outside * facets;
    return with_edges(n.dim, vertices, n.cells * bulk, facets);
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

/* `best` lives in `kept`. */
static Error *search(Pool *kept, Mesher *mesher, const void *context, const MeshRequest *request,
                     Attempt *best) {
    Bracket known = {0};
    double scale = SIZING_TRIAL, earlier_dofs = 0;
    for (int count = 0; count < ATTEMPTS_MAX; count++) {
        SCRATCH(scratch);
        Attempt attempt = {.scale = scale};
        Log log = {.message = hold_message, .context = &attempt.messages};
        TRY(mesher(scratch, context, &attempt.scale, &log, &attempt.mesh, &attempt.origin));
        attempt.dofs = sizing_unknowns(request, sample_of(&attempt.mesh).counts);
        if (count == 0 || miss(request, &attempt) < miss(request, best)) {
            pool_clear(kept);
            pool_adopt(kept, scratch);
            *best = attempt;
        }
        if (miss(request, &attempt) <= GOOD_ENOUGH || attempt.dofs == earlier_dofs)
            break;
        earlier_dofs = attempt.dofs;
        TRY(next_scale(request, &attempt, &known, &scale));
    }
    return NULL;
}

Error *sizing_fit(Pool *pool, Mesher *mesher, const void *context, const MeshRequest *request,
                  const Log *log, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(kept);
    Attempt best = {0};
    TRY(search(kept, mesher, context, request, &best));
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
