/* The search for a scale: a quick trial, then extrapolation until the size is bracketed, then
 * interpolation. It starts with the coarsest goal, and goes on to finer ones while the geometry
 * needs more cells. */
#include "mesh/generate/sizing.h"

#include <math.h>
#include <string.h>

#include "mesh/generate/goal.h"

enum { TRIAL_CELLS = 6000, ATTEMPTS_MAX = 8 };

/* A goal that has a finer one to fall back on is given up after this many meshes are too fine. */
enum { TOO_FINE_MAX = 2 };

/* How far from the unknowns asked for a mesh may be, and how far it is worth another attempt. */
static const double PROMISED = 0.25, GOOD_ENOUGH = 0.2;

/* A change of scale that changes the unknowns by less than this ends the search. */
static const double STUCK = 0.02;

/* A mesh predicts one with up to this many times its unknowns; for more, one between is made. */
static const double REACH = 20;

/* Gmsh's cells in a square or a cube whose side is their size. */
static const double CELLS_PER_BOX[] = {[2] = 2.4, [3] = 5.8};

double sizing_cell_size(int dim, double measure, double cells) {
    return pow(CELLS_PER_BOX[dim] * measure / cells, 1.0 / dim);
}

double sizing_trial_cells(const MeshRequest *request, int dim) {
    double cells = request->dofs / goal_unknowns(goal_coarsest(request, dim), counts_per_cell(dim));
    return cells == 0 || cells > 2 * TRIAL_CELLS ? TRIAL_CELLS : cells;
}

double sizing_trial_size(const MeshRequest *request, int dim, double measure) {
    return sizing_cell_size(dim, measure, sizing_trial_cells(request, dim));
}

/* Holds back an attempt's messages until it is known to be the one that is kept. */
typedef struct {
    int count;
    LogKind kinds[16];
    char texts[16][400];
} HeldMessages;

static void hold_message(void *context, LogKind kind, const char *text) {
    HeldMessages *held = context;
    if (held->count == LENGTH(held->kinds))
        return;
    held->kinds[held->count] = kind;
    strncat(held->texts[held->count++], text, sizeof held->texts[0] - 1);
}

typedef struct {
    double scale;
    MeshSample sample;
    Mesh mesh;
    MeshOrigin origin;
    HeldMessages messages;
} Attempt;

typedef struct {
    Mesher *mesher;
    const void *context;
    const MeshRequest *request;
    const Log *log;
    Goal goal;
    Attempt best;
    Pool *best_pool;
} Search;

static double unknowns_of(Goal goal, const Attempt *attempt) {
    return goal_unknowns(goal, attempt->sample.counts);
}

static double miss(Goal goal, const Attempt *attempt) {
    if (goal.request->dofs > 0)
        return fabs(unknowns_of(goal, attempt) / goal.request->dofs - 1);
    return attempt->scale == 1 ? 0 : INFINITY;
}

/* How many times smaller the cells must be, by bisection of its logarithm. */
static double finer_for(Goal goal, MeshSample sample, double dofs) {
    double low = 1e-3, high = 1e30;
    for (int step = 0; step < 30; step++) {
        double middle = sqrt(low * high);
        if (goal_unknowns(goal, counts_extrapolated(sample, middle)) < dofs)
            low = middle;
        else
            high = middle;
    }
    return high;
}

/* The scales that were found too coarse and too fine, or 0, and the unknowns that they gave. */
typedef struct {
    double scale[2], dofs[2];
    int count[2];
} Bracket;

static Error *next_scale(Goal goal, const Attempt *last, Bracket *known, double *scale) {
    double wanted = goal.request->dofs, found = unknowns_of(goal, last);
    double finer = wanted > 0 ? finer_for(goal, last->sample, wanted) : last->scale;
    TRY(goal_admit(goal, counts_extrapolated(last->sample, finer)));
    if (wanted > REACH * found)
        finer = finer_for(goal, last->sample, sqrt(wanted * found));
    *scale = last->scale / finer;
    if (wanted == 0)
        return NULL;

    bool too_fine = found > wanted;
    bool again = known->count[too_fine]++ > 0 && fabs(log(found / wanted)) < 1;
    known->scale[too_fine] = last->scale;
    known->dofs[too_fine] = found;
    if (known->count[0] > 0 && known->count[1] > 0) {
        double t = log(wanted / known->dofs[0]) / log(known->dofs[1] / known->dofs[0]);
        *scale = known->scale[0] * pow(known->scale[1] / known->scale[0], t);
    } else if (again && too_fine) { /* small features resist coarsening */
        *scale /= finer;
    }
    return NULL;
}

static Error *attempt_scale(Pool *pool, const Search *search, double scale, Attempt *attempt) {
    *attempt = (Attempt){.scale = scale};
    Log holder = {.message = hold_message, .context = &attempt->messages};
    TRY(search->mesher(pool, search->context, &attempt->scale, &holder, &attempt->mesh,
                       &attempt->origin));
    attempt->sample = counts_sample(&attempt->mesh);
    log_message(search->log, LOG_DETAIL, "a mesh at scale %.3g has about %.0f unknowns",
                attempt->scale, unknowns_of((Goal){search->request, 0}, attempt));
    return NULL;
}

/* A trial may fail for being too coarse, so it gets a second chance. */
static Error *attempt_trial(Search *search) {
    Attempt *trial = &search->best;
    Error *error = attempt_scale(search->best_pool, search, SIZING_TRIAL, trial);
    if (!error || error->kind != ERROR_INPUT || trial->scale == 1)
        return error;
    error_free(error);
    bool own_sizes = trial->scale == SIZING_TRIAL || search->request->dofs == 0;
    return attempt_scale(search->best_pool, search,
                         own_sizes ? 1 : trial->scale / SIZING_TRIAL_WORTHWHILE, trial);
}

/* Improves on the best attempt until it meets the goal, or no other comes nearer. */
static Error *approach_goal(Search *search, bool is_last_goal) {
    const Goal goal = search->goal;
    const bool resized = search->request->dofs > 0;
    Attempt *best = &search->best;
    Bracket known = {0};
    double scale = 0;
    bool has_leapt = false;
    if (miss(goal, best) > GOOD_ENOUGH)
        TRY(next_scale(goal, best, &known, &scale));
    for (int count = 1; count < ATTEMPTS_MAX && miss(goal, best) > GOOD_ENOUGH; count++) {
        SCRATCH(scratch);
        Attempt attempt;
        Error *error = attempt_scale(scratch, search, scale, &attempt);
        if (error && error->kind == ERROR_INPUT && resized && scale > best->scale) {
            error_free(error); /* the geometry cannot be meshed so coarsely */
            break;
        }
        TRY(error);
        double change = unknowns_of(goal, &attempt) / unknowns_of(goal, best) - 1;
        bool stuck = resized && fabs(change) < STUCK;
        if (stuck && !is_last_goal && !has_leapt && known.count[1] == 0) {
            has_leapt = true; /* curvature may set all sizes until the scale is much smaller */
            stuck = false;
            scale /= 2;
        } else if (miss(goal, &attempt) > GOOD_ENOUGH && !stuck) {
            TRY(next_scale(goal, &attempt, &known, &scale));
        }
        if (miss(goal, &attempt) < miss(goal, best)) {
            pool_clear(search->best_pool);
            pool_adopt(search->best_pool, scratch);
            *best = attempt;
        }
        if (stuck || (!is_last_goal && known.count[0] == 0 && known.count[1] > TOO_FINE_MAX))
            break;
    }
    return NULL;
}

static bool needs_finer_goal(const Search *search) {
    return miss(search->goal, &search->best) > PROMISED || !goal_is_resolved(&search->best.mesh);
}

/* For a geometry that Gmsh cannot make finer. */
static void add_refinements(Search *search) {
    const MeshRequest *request = search->request;
    if (request->straight || request->refining_ranks == 0 || request->dofs == 0)
        return;
    for (Goal next = search->goal;; search->goal = next) {
        next.refinements++;
        if (!(miss(next, &search->best) < miss(search->goal, &search->best)))
            return;
    }
}

static Error *find_best(Search *search) {
    TRY(attempt_trial(search));
    int dim = search->best.mesh.dim, fewest = goal_finest(search->request, dim).refinements;
    for (search->goal = goal_coarsest(search->request, dim);; search->goal.refinements--) {
        bool is_last_goal = search->goal.refinements <= fewest;
        TRY(approach_goal(search, is_last_goal));
        if (is_last_goal || !needs_finer_goal(search))
            break;
    }
    add_refinements(search);
    return NULL;
}

static void report(const Search *search) {
    const HeldMessages *held = &search->best.messages;
    for (int i = 0; i < held->count; i++)
        log_message(search->log, held->kinds[i], "%s", held->texts[i]);
    if (search->request->coarse || miss(search->goal, &search->best) <= PROMISED)
        return;
    double found = unknowns_of(search->goal, &search->best), wanted = search->request->dofs;
    if (found > wanted && search->goal.refinements == 0)
        log_message(search->log, LOG_WARNING,
                    "the geometry needs at least about %.0f unknowns, so the mesh has that many "
                    "and not %.0f",
                    found, wanted);
    else
        log_message(
            search->log, LOG_WARNING,
            "the mesh has about %.0f unknowns, the nearest to %.0f that the geometry allows", found,
            wanted);
}

Error *sizing_fit(Pool *pool, Mesher *mesher, const void *context, const MeshRequest *request,
                  const Log *log, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(kept);
    Search search = {
        .mesher = mesher, .context = context, .request = request, .log = log, .best_pool = kept};
    TRY(find_best(&search));
    report(&search);
    *mesh = search.best.mesh;
    search.best.origin.format = origin->format;
    *origin = search.best.origin;
    origin->refinements = search.goal.refinements;
    pool_adopt(pool, kept);
    return NULL;
}
