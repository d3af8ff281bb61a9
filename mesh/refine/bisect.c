/* Bisection along paths of longest edges. An edge is split only once it is the longest of every
 * cell around it, and of every cell around its periodic twins; longer ones go first. */
#include "mesh/refine/bisect.h"

#include <assert.h>

#include "mesh/allocate.h"
#include "mesh/cell.h"
#include "mesh/curved/inherit.h"
#include "mesh/refine/bisect_twins.h"
#include "mesh/spread/distribute.h"
#include "mesh/vec3.h"

/* Squared lengths within this ratio count as equal, so that rounding decides nothing. */
static const double EQUALLY_LONG = 1 + 1e-6;

/* No cell is halved whose size is below this share of its coordinates: it keeps five digits. */
static const double SMALLEST_SHARE = 1e-11;

/* An edge of a cell that is periodic in three directions has three twins. */
enum { ORBIT_MAX = 4 };

typedef struct {
    int count;
    DraftEdge edges[ORBIT_MAX];
} Orbit;

static double squared_length(const Draft *draft, DraftEdge edge) {
    const Vec3 along =
        vec3_minus(vec3_at(draft->vertices[edge.a].x, 0), vec3_at(draft->vertices[edge.b].x, 0));
    return vec3_dot(along, along);
}

/* Replaces `longest` by any edge of the cell whose squared length is above `bar`, and raises it. */
static void find_longer(const Draft *draft, int32_t cell, DraftEdge *longest, double *bar) {
    const int32_t *vertex = draft->cells[cell].vertex;
    for (int e = 0; e < edges_per_cell(draft->dim); e++) {
        const DraftEdge edge = {vertex[CELL_EDGES[e][0]], vertex[CELL_EDGES[e][1]]};
        const double length = squared_length(draft, edge);
        if (length > *bar) {
            *bar = length;
            *longest = edge;
        }
    }
}

static int place_in_orbit(const Draft *draft, const Orbit *orbit, int from, int shift) {
    const DraftEdge edge = orbit->edges[from];
    for (int i = 0; i < orbit->count; i++)
        if (orbit->edges[i].a == *draft_twin(draft, edge.a, shift) &&
            orbit->edges[i].b == *draft_twin(draft, edge.b, shift))
            return i;
    return DRAFT_NONE;
}

/* The edge, its twins and theirs. */
static Orbit orbit_of(const Draft *draft, DraftEdge edge) {
    Orbit orbit = {1, {edge}};
    for (int i = 0; i < orbit.count; i++)
        for (int shift = 0; shift < draft->shifts && orbit.count < ORBIT_MAX; shift++) {
            const DraftEdge twin = {*draft_twin(draft, orbit.edges[i].a, shift),
                                    *draft_twin(draft, orbit.edges[i].b, shift)};
            if (twin.a != DRAFT_NONE && twin.b != DRAFT_NONE &&
                place_in_orbit(draft, &orbit, i, shift) == DRAFT_NONE &&
                draft_next_around(draft, twin, DRAFT_NONE) != DRAFT_NONE)
                orbit.edges[orbit.count++] = twin;
        }
    return orbit;
}

/* The longest edge of the cells around an orbit if it is longer than the orbit's; else no edge. */
static DraftEdge longer_neighbour(const Draft *draft, const Orbit *orbit) {
    DraftEdge longest = {DRAFT_NONE, DRAFT_NONE};
    double bar = 0;
    for (int i = 0; i < orbit->count; i++)
        bar = fmax(bar, EQUALLY_LONG * squared_length(draft, orbit->edges[i]));
    for (int i = 0; i < orbit->count; i++)
        for (int32_t c = DRAFT_NONE;
             (c = draft_next_around(draft, orbit->edges[i], c)) != DRAFT_NONE;)
            find_longer(draft, c, &longest, &bar);
    return longest;
}

static Error *split_orbit(Draft *draft, const Orbit *orbit) {
    const int32_t first_middle = draft->vertex_count;
    for (int i = 0; i < orbit->count; i++)
        TRY(draft_split(draft, orbit->edges[i]));
    for (int i = 0; i < orbit->count; i++)
        for (int shift = 0; shift < draft->shifts; shift++) {
            const int twin = place_in_orbit(draft, orbit, i, shift);
            if (twin != DRAFT_NONE)
                *draft_twin(draft, first_middle + i, shift) = first_middle + twin;
        }
    return NULL;
}

/* Follows ever longer edges from `edge`, and splits the last. */
static Error *split_end_of_path(Draft *draft, DraftEdge edge) {
    Orbit orbit;
    do {
        orbit = orbit_of(draft, edge);
        edge = longer_neighbour(draft, &orbit);
    } while (edge.a != DRAFT_NONE);
    return split_orbit(draft, &orbit);
}

static Error *meet_demands(Draft *draft) {
    for (int32_t c = 0; c < draft->cell_count; c++)
        while (draft->cells[c].demand > 0) {
            const Vec3 place = vec3_at(draft->vertices[draft->cells[c].vertex[0]].x, 0);
            double bar = SMALLEST_SHARE * SMALLEST_SHARE * vec3_dot(place, place);
            DraftEdge longest = {DRAFT_NONE, DRAFT_NONE};
            find_longer(draft, c, &longest, &bar);
            if (longest.a == DRAFT_NONE)
                break;
            TRY(split_end_of_path(draft, longest));
        }
    return NULL;
}

static Error *mesh_from_draft(Pool *pool, const Mesh *mesh, const Draft *draft, Mesh *fine) {
    const int dim = mesh->dim;
    TRY(mesh_allocate_like(pool, mesh, draft->vertex_count, draft->cell_count, fine));
    for (int32_t v = 0; v < fine->vertex_count; v++)
        for (int k = 0; k < dim; k++)
            fine->coordinates[(size_t)v * dim + k] = draft->vertices[v].x[k];
    for (int32_t c = 0; c < fine->cell_count; c++) {
        for (int k = 0; k <= dim; k++) {
            fine->cells[(size_t)c * (dim + 1) + k] = draft->cells[c].vertex[k];
            fine->face_label[(size_t)c * (dim + 1) + k] = draft->cells[c].label[k];
        }
        fine->cell_piece[c] = mesh->cell_piece[draft->cells[c].parent];
        if (mesh->cell_region)
            fine->cell_region[c] = mesh->cell_region[draft->cells[c].parent];
    }
    mesh_count_group_facets(fine);
    mesh_count_region_cells(fine);
    return NULL;
}

typedef struct {
    const Mesh *coarse;
    const Draft *draft;
} Family;

static int32_t locate_in_parent(const void *context, int32_t cell, double weight[4][4]) {
    const Family *family = context;
    const DraftCell *child = &family->draft->cells[cell];
    const int32_t *parent_vertex = mesh_cell(family->coarse, child->parent);
    for (int k = 0; k <= family->coarse->dim; k++) {
        const DraftVertex *vertex = &family->draft->vertices[child->vertex[k]];
        for (int i = 0; i < 4; i++)
            for (int a = 0; a <= family->coarse->dim; a++)
                if (vertex->source[i] == parent_vertex[a])
                    weight[k][a] = vertex->weight[i];
    }
    return child->parent;
}

Error *mesh_bisect(Pool *pool, const Mesh *mesh, const Bisection *request, const Log *log,
                   Mesh *fine) {
    assert(mesh->comm->size == 1);
    SCRATCH(scratch);
    SCRATCH(draft_pool);
    Draft draft;
    Mesh unordered;
    TRY(draft_create(draft_pool, mesh, request->demand, request->pace, 2 * request->periodic_count,
                     &draft));
    for (int pair = 0; pair < request->periodic_count; pair++)
        TRY(draft_join_twins(&draft, mesh, pair, request->periodic[pair]));
    TRY(meet_demands(&draft));
    TRY(mesh_from_draft(scratch, mesh, &draft, &unordered));
    const Lineage lineage = {locate_in_parent, &(Family){mesh, &draft}, NULL};
    TRY(mesh_inherit_shape(scratch, mesh, &lineage, log, &unordered));
    pool_clear(draft_pool);
    return mesh_distribute(pool, mesh->comm, &unordered, fine);
}
