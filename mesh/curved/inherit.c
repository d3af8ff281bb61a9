/* Puts the cells of a refinement onto the true shape.
 *
 * Every new vertex follows the map of the coarsest cell that it lies in, which keeps the cells well
 * shaped. Edges bend only where the map shows them: on curved walls and in thin layers. That is
 * enough for the full order of quadratic elements (Lenoir, 1986), and leaves most cells straight.
 *
 * A cell that comes out badly makes its vertices more wary, and all is done again. An edge is as
 * wary as its warier end, so neighbours agree on it. The last stage is the straight subdivision of
 * a valid straight cell, so this ends, and with no cell folded. */
#include "mesh/curved/inherit.h"

#include <string.h>

#include "mesh/cell.h"
#include "mesh/curved/jacobian.h"
#include "mesh/curved/loss.h"
#include "mesh/curved/true_shape.h"
#include "mesh/points.h"

/* A vertex at a stage follows this share of the shape. From stage 1 on, its inner edges bend too.
 * It moves on if the determinant of one of its cells falls below that part of the straight one's.
 */
static const struct {
    double share, jacobian_min;
} STAGES[] = {{1, 0.3}, {1, 0.01}, {0.75, 0.01}, {0.5, 0.01}, {0.25, 0.01}, {0, -INFINITY}};

typedef struct {
    Mesh *fine;
    Mesh straight; /* `fine` with the coordinates that it arrived with */
    Vec3 *shift;   /* of each vertex, from there onto the true shape */
    uint8_t *stage;
} Heir;

static void combine(const MapPlace *place, const double weight[4], double at[4]) {
    for (int j = 0; j < 4; j++) {
        at[j] = 0;
        for (int k = 0; k < 4; k++)
            at[j] += weight[k] * place->corner[k][j];
    }
}

/* How far the point with these weights lies from the straight cell on the same corners. */
static Vec3 shift_within(const TrueShape *shape, const MapPlace *place, const double weight[4]) {
    double at[4];
    combine(place, weight, at);
    Vec3 chord = {0};
    for (int k = 0; k < 4; k++) {
        if (weight[k] == 1)
            return (Vec3){0};
        if (weight[k] != 0)
            chord = vec3_plus(chord, weight[k],
                              shape_displacement(shape, place->map, place->corner[k]));
    }
    return vec3_minus(shape_displacement(shape, place->map, at), chord);
}

/* `cell_place` receives the numbers of the new places. */
static TrueShape count_places(const TrueShape *old, const Lineage *lineage, int32_t cells,
                              int32_t *cell_place) {
#pragma omp parallel for if (cells > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < cells; c++) {
        double weight[4][4] = {{0}};
        cell_place[c] = old->cell_place[lineage->locate(lineage->context, c, weight)];
    }
    TrueShape sizes = {.layout = old->layout, .map_count = old->map_count};
    for (int32_t c = 0; c < cells; c++)
        if (cell_place[c] != CELL_STRAIGHT)
            cell_place[c] = sizes.place_count++;
    return sizes;
}

static Error *copy_maps(Pool *pool, const TrueShape *old, const Lineage *lineage, Mesh *fine) {
    SCRATCH(scratch);
    int32_t *cell_place;
    NEW(scratch, cell_place, fine->cell_count);
    const TrueShape sizes = count_places(old, lineage, fine->cell_count, cell_place);
    TRY(shape_allocate(pool, &sizes, fine));
    memcpy(fine->shape->cell_place, cell_place, fine->cell_count * sizeof *cell_place);
    memcpy(fine->shape->parts, old->parts, old->map_count * sizeof *old->parts);
    memcpy(fine->shape->values, old->values,
           old->map_count * sizeof(Vec3) * map_size(&old->layout));
    return NULL;
}

/* Fills the places, and the shifts. One cell at each vertex works its shift out. */
static Error *place_cells(const TrueShape *old, const Lineage *lineage, Heir *heir) {
    SCRATCH(scratch);
    const Mesh *fine = heir->fine;
    const TrueShape *shape = fine->shape;
    int32_t *cell_of;
    NEW(scratch, cell_of, fine->vertex_count);
    for (int32_t c = 0; c < fine->cell_count; c++)
        for (int k = 0; k <= fine->dim && shape->cell_place[c] != CELL_STRAIGHT; k++)
            cell_of[mesh_cell(fine, c)[k]] = c;
#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++) {
        if (shape->cell_place[c] == CELL_STRAIGHT)
            continue;
        double weight[4][4] = {{0}};
        const MapPlace *parent =
            &old->places[old->cell_place[lineage->locate(lineage->context, c, weight)]];
        MapPlace *place = &shape->places[shape->cell_place[c]];
        *place = (MapPlace){.map = parent->map};
        for (int k = 0; k <= fine->dim; k++) {
            const int32_t vertex = mesh_cell(fine, c)[k];
            combine(parent, weight[k], place->corner[k]);
            if (cell_of[vertex] == c)
                heir->shift[vertex] = shift_within(old, parent, weight[k]);
        }
    }
    return NULL;
}

static void move_vertices(const Heir *heir) {
    const int dim = heir->fine->dim;
#pragma omp parallel for if (heir->fine->vertex_count > MESH_THREADED_ITEMS)
    for (int32_t v = 0; v < heir->fine->vertex_count; v++) {
        double x[3];
        const double share = STAGES[heir->stage[v]].share;
        vec3_store(x, 0, vec3_plus(mesh_point(&heir->straight, v), share, heir->shift[v]));
        for (int k = 0; k < dim; k++)
            heir->fine->coordinates[(size_t)v * dim + k] = x[k];
    }
}

static int edge_stage(const Heir *heir, int32_t cell, int edge) {
    const int32_t *vertex = mesh_cell(heir->fine, cell);
    const int a = heir->stage[vertex[CELL_EDGES[edge][0]]];
    const int b = heir->stage[vertex[CELL_EDGES[edge][1]]];
    return a > b ? a : b;
}

/* A bit for each edge of the cell that bends. */
static unsigned bending_edges(const Heir *heir, int32_t cell) {
    const TrueShape *shape = heir->fine->shape;
    if (shape->cell_place[cell] == CELL_STRAIGHT)
        return 0;
    const MapPlace *place = &shape->places[shape->cell_place[cell]];
    const MapParts parts = shape->parts[place->map];
    unsigned within[4] = {0}, edges = 0;
    for (int k = 0; k < 4; k++)
        for (int j = 0; j < 4; j++)
            within[k] |= (unsigned)(place->corner[k][j] != 0) << j;
    for (int e = 0; e < edges_per_cell(heir->fine->dim); e++) {
        const unsigned bending = parts.shown | (edge_stage(heir, cell, e) > 0 ? ~parts.flat : 0);
        edges |= (bending >> (within[CELL_EDGES[e][0]] | within[CELL_EDGES[e][1]]) & 1) << e;
    }
    return edges;
}

/* The offsets of the cell's bending edges on the true shape. */
static Bend true_bend(const Heir *heir, int32_t cell) {
    const TrueShape *shape = heir->fine->shape;
    const unsigned edges = bending_edges(heir, cell);
    Bend bend = {0};
    for (int e = 0; edges >> e; e++) {
        double middle[4] = {0};
        middle[CELL_EDGES[e][0]] = middle[CELL_EDGES[e][1]] = 0.5;
        if (edges >> e & 1)
            vec3_store(bend.offset[e], 0,
                       shift_within(shape, &shape->places[shape->cell_place[cell]], middle));
    }
    return bend;
}

static Error *bend_cells(Pool *pool, const Heir *heir) {
    Mesh *fine = heir->fine;
#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++)
        fine->cell_bend[c] = bending_edges(heir, c) != 0;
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
        *bend = true_bend(heir, c);
        for (int e = 0; e < edges_per_cell(fine->dim); e++)
            for (int k = 0; k < 3; k++)
                bend->offset[e][k] *= STAGES[edge_stage(heir, c, e)].share;
    }
    return NULL;
}

/* The least determinant of the cell, with its bend and without, against that before it moved. */
static double quality(const Heir *heir, int32_t cell) {
    const int dim = heir->fine->dim;
    const Bend *bend = mesh_cell_bend(heir->fine, cell);
    Vec3 before[4], corner[4];
    mesh_corners(&heir->straight, cell, before);
    mesh_corners(heir->fine, cell, corner);
    double least = jacobian_straight(dim, corner);
    if (bend)
        least = fmin(least, jacobian_lower_bound(dim, corner, bend));
    return least / fabs(jacobian_straight(dim, before));
}

/* Collective. Moves the vertices of poor cells on by a stage, and says whether there were any. */
static Error *grow_wary(const Heir *heir, const Halo *vertices, bool *any) {
    SCRATCH(scratch);
    const Mesh *fine = heir->fine;
    double *moves_on, one = 1; /* halos combine doubles */
    NEW_ZERO(scratch, moves_on, fine->vertex_count);
#pragma omp parallel for if (fine->cell_count > MESH_THREADED_ITEMS)
    for (int32_t c = 0; c < fine->cell_count; c++) {
        if (fine->shape->cell_place[c] == CELL_STRAIGHT)
            continue;
        const double found = quality(heir, c);
        for (const int32_t *v = mesh_cell(fine, c); v < mesh_cell(fine, c + 1); v++)
            if (found < STAGES[heir->stage[*v]].jacobian_min)
                __atomic_store(&moves_on[*v], &one, __ATOMIC_RELAXED);
    }
    if (fine->comm->size > 1)
        halo_combine(vertices, HALO_MAX, 1, moves_on);
    int64_t count = 0;
    for (int32_t v = 0; v < fine->vertex_count; v++) {
        heir->stage[v] += moves_on[v] > 0;
        count += moves_on[v] > 0;
    }
    *any = comm_total(fine->comm, count) > 0;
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
static ShapeLoss measure_loss(const Heir *heir) {
    const Mesh *fine = heir->fine;
    ShapeLoss loss = {0};
    for (int32_t c = 0; c < fine->cell_count; c++) {
        const Bend bend = true_bend(heir, c);
        for (int e = 0; e < edges_per_cell(fine->dim); e++) {
            const double offset = vec3_length(vec3_at(bend.offset[e], 0));
            const int32_t end[2] = {mesh_cell(fine, c)[CELL_EDGES[e][0]],
                                    mesh_cell(fine, c)[CELL_EDGES[e][1]]};
            if (offset == 0 || !on_boundary_face(fine, c, e))
                continue;
            double gap = (1 - STAGES[edge_stage(heir, c, e)].share) * offset;
            for (int k = 0; k < 2; k++)
                gap +=
                    (1 - STAGES[heir->stage[end[k]]].share) * vec3_length(heir->shift[end[k]]) / 2;
            loss_add_edge(&loss, fine->dim, mesh_point(fine, end[0]), mesh_point(fine, end[1]),
                          offset, gap);
        }
    }
    return loss;
}

Error *mesh_inherit_shape(Pool *pool, const Mesh *coarse, const Lineage *lineage, const Log *log,
                          Mesh *fine) {
    mesh_straighten(fine);
    if (!coarse->shape)
        return NULL;
    SCRATCH(scratch);
    Heir heir = {.fine = fine, .straight = *fine};
    NEW_COPY(scratch, heir.straight.coordinates, fine->coordinates,
             (size_t)fine->vertex_count * fine->dim);
    NEW_ZERO(scratch, heir.shift, fine->vertex_count);
    NEW_ZERO(scratch, heir.stage, fine->vertex_count);
    TRY(copy_maps(pool, coarse->shape, lineage, fine));
    TRY(place_cells(coarse->shape, lineage, &heir));
    int rounds = 0;
    for (bool again = true; again; rounds++) {
        move_vertices(&heir);
        TRY(bend_cells(pool, &heir));
        TRY(grow_wary(&heir, lineage->vertices, &again));
    }
    const bool may_have_lost = rounds > 2; /* the first two stages follow the whole shape */
    const ShapeLoss loss = may_have_lost ? measure_loss(&heir) : (ShapeLoss){0};
    return loss_report(fine, &loss, log);
}
