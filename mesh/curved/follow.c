/* Moves the vertices of a refinement, and bends its edges, in stages that keep it from folding.
 *
 * Every new vertex follows the map of the coarsest cell that it lies in, which keeps the cells well
 * shaped. Edges bend only where the map shows them: on curved walls and in thin layers. That is
 * enough for the full order of quadratic elements (Lenoir, 1986), and leaves most cells straight.
 *
 * A cell that comes out badly makes its vertices more wary, and all is done again. An edge is as
 * wary as its warier end, so neighbours agree on it. The last stage is the straight subdivision of
 * a valid straight cell, so this ends, and with no cell folded.
 *
 * Periodic facets must stay matched, though their twins may be on other ranks. So their
 * vertices give up any of the shape only when nothing else helps, and then all at once. */
#include "mesh/curved/follow.h"

#include "mesh/cell.h"
#include "mesh/curved/jacobian.h"
#include "mesh/curved/loss.h"
#include "mesh/curved/true_shape.h"
#include "mesh/points.h"

/* A vertex at a stage follows this share of the shape. From stage 1 on, its inner edges bend too.
 * It moves on if the determinant of one of its cells falls below that part of the straight one's:
 * early while that costs no accuracy, and then only when the cell is about to fold.
 */
static const struct {
    double share, jacobian_min;
} STAGES[] = {{1, 0.3}, {1, 0.01}, {0.75, 0.01}, {0.5, 0.01}, {0.25, 0.01}, {0, -INFINITY}};

enum { LAST_FAITHFUL_STAGE = 1 }; /* that follows the whole shape */

typedef struct {
    Mesh *fine;
    Mesh straight;     /* `fine` with the coordinates that it arrived with */
    const Vec3 *shift; /* of each vertex, from there onto the true shape */
    uint8_t *stage;
    double *periodic; /* for each vertex: 1 if it is on a periodic facet; halos combine doubles */
    uint8_t periodic_stage; /* that those have, once it is past the faithful ones */
} Follower;

static void move_vertices(const Follower *follower) {
#pragma omp parallel for if (follower->fine->vertex_count > MESH_THREADED_ITEMS)
    for (int32_t v = 0; v < follower->fine->vertex_count; v++) {
        const double share = STAGES[follower->stage[v]].share;
        mesh_set_point(follower->fine, v,
                       vec3_plus(mesh_point(&follower->straight, v), share, follower->shift[v]));
    }
}

static int edge_stage(const Follower *follower, int32_t cell, int edge) {
    const int32_t *vertex = mesh_cell(follower->fine, cell);
    const int a = follower->stage[vertex[CELL_EDGES[edge][0]]];
    const int b = follower->stage[vertex[CELL_EDGES[edge][1]]];
    return a > b ? a : b;
}

/* A bit for each edge of the cell that bends. */
static unsigned bending_edges(const Follower *follower, int32_t cell) {
    const TrueShape *shape = follower->fine->shape;
    if (shape->cell_place[cell] == CELL_STRAIGHT)
        return 0;
    const MapPlace *place = &shape->places[shape->cell_place[cell]];
    const MapParts parts = shape->parts[place->map];
    unsigned within[4] = {0}, edges = 0;
    for (int k = 0; k < 4; k++)
        for (int j = 0; j < 4; j++)
            within[k] |= (unsigned)(place->corner[k][j] != 0) << j;
    for (int e = 0; e < edges_per_cell(follower->fine->dim); e++) {
        const unsigned bending =
            parts.shown | (edge_stage(follower, cell, e) > 0 ? ~parts.flat : 0);
        edges |= (bending >> (within[CELL_EDGES[e][0]] | within[CELL_EDGES[e][1]]) & 1) << e;
    }
    return edges;
}

/* The offsets of the cell's bending edges on the true shape. */
static Bend true_bend(const Follower *follower, int32_t cell) {
    const TrueShape *shape = follower->fine->shape;
    const unsigned edges = bending_edges(follower, cell);
    Bend bend = {0};
    for (int e = 0; edges >> e; e++) {
        double middle[4] = {0};
        middle[CELL_EDGES[e][0]] = middle[CELL_EDGES[e][1]] = 0.5;
        if (edges >> e & 1)
            vec3_store(bend.offset[e], 0,
                       shape_shift(shape, &shape->places[shape->cell_place[cell]], middle));
    }
    return bend;
}

static Error *bend_cells(Pool *pool, const Follower *follower) {
    Mesh *fine = follower->fine;
#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++)
        fine->cell_bend[c] = bending_edges(follower, c) != 0;
    fine->shape->bend_count = 0;
    for (int32_t c = 0; c < fine->cell_count; c++)
        fine->cell_bend[c] = fine->cell_bend[c] ? fine->shape->bend_count++ : CELL_STRAIGHT;
    pool_free(pool, fine->bends);
    NEW(pool, fine->bends, fine->shape->bend_count);
#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++) {
        if (fine->cell_bend[c] == CELL_STRAIGHT)
            continue;
        Bend *bend = &fine->bends[fine->cell_bend[c]];
        *bend = true_bend(follower, c);
        for (int e = 0; e < edges_per_cell(fine->dim); e++)
            for (int k = 0; k < 3; k++)
                bend->offset[e][k] *= STAGES[edge_stage(follower, c, e)].share;
    }
    return NULL;
}

/* The least determinant of the cell, with its bend and without, against that before it moved. */
static double quality(const Follower *follower, int32_t cell) {
    const int dim = follower->fine->dim;
    const Bend *bend = mesh_cell_bend(follower->fine, cell);
    Vec3 before[4], corner[4];
    mesh_corners(&follower->straight, cell, before);
    mesh_corners(follower->fine, cell, corner);
    double least = jacobian_straight(dim, corner);
    if (bend)
        least = fmin(least, jacobian_lower_bound(dim, corner, bend));
    return least / fabs(jacobian_straight(dim, before));
}

static bool is_periodic(const Boundary *boundary, int32_t label) {
    for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
        if (boundary->groups[boundary->label_groups[i]].periodic)
            return true;
    return false;
}

/* Collective. */
static void mark_periodic(const Follower *follower, const Halo *vertices) {
    const Mesh *fine = follower->fine;
    const int corners = fine->dim + 1;
    for (int32_t face = 0; face < fine->cell_count * corners; face++) {
        const int32_t label = fine->face_label[face];
        if (label != FACE_INTERIOR && is_periodic(&fine->boundary, label))
            for (int k = 1; k < corners; k++)
                follower->periodic[mesh_cell(fine, face / corners)[(face + k) % corners]] = 1;
    }
    if (fine->comm->size > 1)
        halo_combine(vertices, HALO_MAX, 1, follower->periodic);
}

/* Whether the vertex can move on only together with all the periodic ones. */
static bool is_tied(const Follower *follower, int32_t vertex) {
    return follower->periodic[vertex] > 0 && follower->stage[vertex] >= LAST_FAITHFUL_STAGE;
}

/* Marks the vertices for which the cell is too poor. Returns whether those are all tied. */
static bool judge_cell(const Follower *follower, int32_t cell, double *moves_on) {
    const double found = quality(follower, cell);
    double one = 1;
    bool any_tied = false, any_free = false;
    for (int k = 0; k <= follower->fine->dim; k++) {
        const int32_t vertex = mesh_cell(follower->fine, cell)[k];
        if (!(found < STAGES[follower->stage[vertex]].jacobian_min))
            continue;
        any_tied |= is_tied(follower, vertex);
        any_free |= !is_tied(follower, vertex);
        if (!is_tied(follower, vertex))
            __atomic_store(&moves_on[vertex], &one, __ATOMIC_RELAXED);
    }
    return any_tied && !any_free;
}

/* Collective. Moves the vertices of poor cells on by a stage, and says whether there were any. */
static Error *grow_wary(Follower *follower, const Halo *vertices, bool *any) {
    SCRATCH(scratch);
    const Mesh *fine = follower->fine;
    double *moves_on;
    int64_t moved = 0, stuck = 0;
    NEW_ZERO(scratch, moves_on, fine->vertex_count);
#pragma omp parallel for reduction(+ : stuck) if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++)
        if (fine->shape->cell_place[c] != CELL_STRAIGHT)
            stuck += judge_cell(follower, c, moves_on);
    if (fine->comm->size > 1)
        halo_combine(vertices, HALO_MAX, 1, moves_on);
    for (int32_t v = 0; v < fine->vertex_count; v++) {
        follower->stage[v] += moves_on[v] > 0;
        moved += moves_on[v] > 0;
    }
    *any = comm_total(fine->comm, moved) > 0;
    if (*any || comm_total(fine->comm, stuck) == 0)
        return NULL;
    *any = true;
    follower->periodic_stage++;
    for (int32_t v = 0; v < fine->vertex_count; v++)
        if (follower->periodic[v] > 0)
            follower->stage[v] = follower->periodic_stage;
    return NULL;
}

static bool on_boundary_face(const Mesh *mesh, int32_t cell, int edge) {
    for (int k = 0; k <= mesh->dim; k++)
        if (k != CELL_EDGES[edge][0] && k != CELL_EDGES[edge][1] &&
            mesh_face_label(mesh, cell, k) != FACE_INTERIOR)
            return true;
    return false;
}

/* An edge falls short by its own bend, and by what its ends did not move. */
static ShapeLoss measure_loss(const Follower *follower) {
    const Mesh *fine = follower->fine;
    ShapeLoss loss = {0};
    for (int32_t c = 0; c < fine->cell_count; c++) {
        const Bend bend = true_bend(follower, c);
        for (int e = 0; e < edges_per_cell(fine->dim); e++) {
            const double offset = vec3_length(vec3_at(bend.offset[e], 0));
            const int32_t end[2] = {mesh_cell(fine, c)[CELL_EDGES[e][0]],
                                    mesh_cell(fine, c)[CELL_EDGES[e][1]]};
            if (offset == 0 || !on_boundary_face(fine, c, e))
                continue;
            double gap = (1 - STAGES[edge_stage(follower, c, e)].share) * offset;
            for (int k = 0; k < 2; k++)
                gap += (1 - STAGES[follower->stage[end[k]]].share) *
                       vec3_length(follower->shift[end[k]]) / 2;
            loss_add_edge(&loss, fine->dim, mesh_point(fine, end[0]), mesh_point(fine, end[1]),
                          offset, gap);
        }
    }
    return loss;
}

Error *follow_shape(Pool *pool, const Vec3 *shift, const Halo *vertices, const Log *log,
                    Mesh *fine) {
    SCRATCH(scratch);
    Follower follower = {
        .fine = fine, .straight = *fine, .shift = shift, .periodic_stage = LAST_FAITHFUL_STAGE};
    NEW_COPY(scratch, follower.straight.coordinates, fine->coordinates,
             (size_t)fine->vertex_count * fine->dim);
    NEW_ZERO(scratch, follower.stage, fine->vertex_count);
    NEW_ZERO(scratch, follower.periodic, fine->vertex_count);
    int rounds = 0;
    for (bool again = true; again; rounds++) {
        if (rounds == 1) /* mostly there is only one */
            mark_periodic(&follower, vertices);
        move_vertices(&follower);
        TRY(bend_cells(pool, &follower));
        TRY(grow_wary(&follower, vertices, &again));
    }
    const bool may_have_lost = rounds > LAST_FAITHFUL_STAGE + 1;
    const ShapeLoss loss = may_have_lost ? measure_loss(&follower) : (ShapeLoss){0};
    return loss_report(fine, &loss, log);
}
