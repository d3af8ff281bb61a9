/* Puts a point, or feeler, just behind each boundary face, and searches for a cell that holds one.
 */
#include "mesh/check/overlaps.h"

#include "mesh/check/place.h"
#include "mesh/vec3.h"

/* How far behind its face a feeler lies, in heights of the cell: more than a file's rounding. */
static const double DEPTH = 1e-4;

/* This many are tried against each cell near them sooner than they are halved again. */
enum { FEW_FEELERS = 8 };

typedef struct {
    double low[3], high[3];
} Bounds;

typedef struct {
    double point[3];
    int32_t face;
} Feeler;

typedef struct {
    Bounds bounds;
    int32_t cell;
} Suspect;

/* Which suspect holds which feeler? */
typedef struct {
    Feeler *feelers;
    Suspect *suspects;
    int32_t feeler_count, suspect_count;
} Inquiry;

static const Bounds EMPTY = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

static void extend(Bounds *bounds, const double *point, int dim) {
    for (int k = 0; k < dim; k++) {
        bounds->low[k] = point[k] < bounds->low[k] ? point[k] : bounds->low[k];
        bounds->high[k] = point[k] > bounds->high[k] ? point[k] : bounds->high[k];
    }
}

static bool meets(const Bounds *bounds, const double *low, const double *high, int dim) {
    bool all = true;
    for (int k = 0; k < dim; k++)
        all &= (low[k] <= bounds->high[k]) & (high[k] >= bounds->low[k]);
    return all;
}

/* Of the cell with one corner moved to `point`, up to a factor. */
static double measure_with(const Mesh *mesh, int32_t cell, int corner, const double *point) {
    Vec3 edges[3] = {[2] = {0, 0, 1}};
    for (int i = 0; i < mesh->dim; i++) {
        const double *x = mesh_vertex(mesh, mesh_cell(mesh, cell)[i + (i >= corner)]);
        edges[i] = (Vec3){x[0] - point[0], x[1] - point[1], mesh->dim == 3 ? x[2] - point[2] : 0};
    }
    return (corner % 2 ? -1 : 1) * vec3_dot(vec3_cross(edges[0], edges[1]), edges[2]);
}

static bool holds(const Mesh *mesh, const Suspect *suspect, const Feeler *feeler) {
    if (!meets(&suspect->bounds, feeler->point, feeler->point, mesh->dim) ||
        suspect->cell == feeler->face / (mesh->dim + 1))
        return false;
    for (int corner = 0; corner <= mesh->dim; corner++)
        if (measure_with(mesh, suspect->cell, corner, feeler->point) < 0)
            return false;
    return true;
}

/* These two move what they select to the front, and return how many that is. */

static int32_t select_suspects(Inquiry search, const Bounds *near, int dim) {
    int32_t count = 0;
    for (Suspect *at = search.suspects; at < search.suspects + search.suspect_count; at++)
        if (meets(&at->bounds, near->low, near->high, dim)) {
            Suspect selected = *at;
            *at = search.suspects[count];
            search.suspects[count++] = selected;
        }
    return count;
}

static int32_t select_lower_half(Inquiry search, const Bounds *bounds, int dim) {
    int axis = 0;
    for (int k = 1; k < dim; k++)
        if (bounds->high[k] - bounds->low[k] > bounds->high[axis] - bounds->low[axis])
            axis = k;
    int32_t count = 0;
    for (Feeler *at = search.feelers; at < search.feelers + search.feeler_count; at++)
        if (at->point[axis] < (bounds->low[axis] + bounds->high[axis]) / 2) {
            Feeler selected = *at;
            *at = search.feelers[count];
            search.feelers[count++] = selected;
        }
    return count;
}

/* Halves the feelers until they are few, keeping only the suspects near them. NULL if none is held.
 */
static const Feeler *find_held(const Mesh *mesh, Inquiry search) {
    Bounds bounds = EMPTY;
    for (int32_t i = 0; i < search.feeler_count; i++)
        extend(&bounds, search.feelers[i].point, mesh->dim);
    search.suspect_count = select_suspects(search, &bounds, mesh->dim);
    int32_t half =
        search.feeler_count > FEW_FEELERS ? select_lower_half(search, &bounds, mesh->dim) : 0;
    if (half > 0) {
        Inquiry lower = search, upper = search;
        lower.feeler_count = half;
        upper.feelers += half;
        upper.feeler_count -= half;
        const Feeler *held = find_held(mesh, lower);
        return held ? held : find_held(mesh, upper);
    }
    for (int32_t i = 0; i < search.feeler_count; i++)
        for (int32_t j = 0; j < search.suspect_count; j++)
            if (holds(mesh, &search.suspects[j], &search.feelers[i]))
                return &search.feelers[i];
    return NULL;
}

static Error *add_feeler(Pool *pool, const Mesh *mesh, int32_t face, Inquiry *search) {
    int corners = mesh->dim + 1;
    Feeler feeler = {.face = face};
    for (int i = 0; i < corners; i++) {
        const double *x = mesh_vertex(mesh, mesh->cells[face - face % corners + i]);
        for (int k = 0; k < mesh->dim; k++)
            feeler.point[k] += x[k] * (i == face % corners ? -DEPTH : (1 + DEPTH) / mesh->dim);
    }
    RESERVE(pool, search->feelers, search->feeler_count + 1);
    search->feelers[search->feeler_count++] = feeler;
    return NULL;
}

static Error *add_suspect(Pool *pool, const Mesh *mesh, int32_t cell, Inquiry *search) {
    Suspect suspect = {EMPTY, cell};
    for (int i = 0; i <= mesh->dim; i++)
        extend(&suspect.bounds, mesh_vertex(mesh, mesh_cell(mesh, cell)[i]), mesh->dim);
    RESERVE(pool, search->suspects, search->suspect_count + 1);
    search->suspects[search->suspect_count++] = suspect;
    return NULL;
}

Error *overlaps_warn(const Mesh *mesh, const Log *log) {
    SCRATCH(scratch);
    Inquiry search = {0};
    int corners = mesh->dim + 1;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        int32_t before = search.feeler_count;
        for (int32_t face = cell * corners; face < (cell + 1) * corners; face++)
            if (mesh->face_label[face] != FACE_INTERIOR)
                TRY(add_feeler(scratch, mesh, face, &search));
        /* A piece meets itself at its boundary, but another may lie deep inside it. */
        if (search.feeler_count > before || mesh->piece_count > 1)
            TRY(add_suspect(scratch, mesh, cell, &search));
    }
    const Feeler *held = find_held(mesh, search);
    if (held)
        log_message(log, LOG_WARNING,
                    "parts of the mesh overlap or abut at %s without sharing their nodes, so no "
                    "fluid passes between them. Unless a thin wall is meant, join them (in Gmsh, "
                    "with BooleanFragments), or cut an obstacle out (with BooleanDifference)",
                    place_centre_text(mesh, held->face / corners, held->face % corners).text);
    return NULL;
}
