/* Finds the jumps of a given velocity: the nodes that did not get the value of its formula, because
 * they belong to another boundary too. */
#include "fem/estimate/jumps.h"

/* Of the group's highest speed. Less may come from a rim that is not quite where the formula has
 * it, and moves a force by less than that share for each halving of the cells. */
static const double JUMP_SHARE = 0.02;

/* The share of a facet's area that goes to a corner and to the middle of an edge, by dimension. */
static const double CORNER_WEIGHT[4] = {[2] = 1.0 / 6, [3] = 0};
static const double MIDDLE_WEIGHT[4] = {[2] = 2.0 / 3, [3] = 1.0 / 3};

/* A sweep carries the distances across one layer of cells at least, and the error that a jump
 * causes falls steeply with the layers. */
enum { DISTANCE_SWEEPS_MAX = 4 };

typedef struct {
    int32_t node, side;
    int group;
    double size, lost_flux;
} Mismatch;

typedef struct {
    int32_t count;
    Mismatch *items;
    double *speed; /* for each group: the highest that it is given */
} Mismatches;

static bool node_is_on_side(int dim, const CellSide *side, int local) {
    if (local <= dim)
        return local != side->face;
    const int *ends = CELL_EDGES[local - dim - 1];
    return ends[0] != side->face && ends[1] != side->face;
}

static int32_t node_of(const Flow *flow, const CellSide *side, int local) {
    return flow->nodes->of_cell[(size_t)side->cell * nodes_per_cell(flow->mesh->dim) + local];
}

static Error *compare_side(Pool *pool, const Flow *flow, const CellSides *sides, int32_t index,
                           Mismatches *found) {
    const CellSide *side = &sides->items[index];
    const int dim = flow->mesh->dim, group = flow->problem->governing_group[side->label];
    const Condition *condition = &flow->problem->conditions[group];
    if (condition->kind != CONDITION_VELOCITY || !condition->field.evaluate)
        return NULL;
    for (int local = 0; local < nodes_per_cell(dim); local++) {
        if (!node_is_on_side(dim, side, local))
            continue;
        const int32_t node = node_of(flow, side, local);
        double position[3], user[3], lack[3] = {0};
        node_position(flow->mesh, flow->nodes, node, position);
        mesh_point_to_user(flow->mesh, position, user);
        condition->field.evaluate(condition->field.context, 0, user, lack);
        found->speed[group] = fmax(found->speed[group], norm3(lack));
        for (int k = 0; k < dim; k++)
            lack[k] -= flow->velocity[(size_t)node * dim + k];
        if (!(norm3(lack) > JUMP_SHARE * found->speed[group]))
            continue;
        const double area = side->area * (local <= dim ? CORNER_WEIGHT : MIDDLE_WEIGHT)[dim];
        RESERVE(pool, found->items, found->count + 1);
        found->items[found->count++] =
            (Mismatch){node, index, group, norm3(lack), area * fabs(dot3(lack, side->normal))};
    }
    return NULL;
}

/* Every facet at a jump shares a node with it, but perhaps not a rank. */
static Error *mark_groups_beside(const Flow *flow, const CellSides *sides, Jumps *jumps) {
    SCRATCH(scratch);
    const Mesh *mesh = flow->mesh;
    double *at_node, *beside;
    NEW(scratch, at_node, halo_size(&flow->nodes->halo));
    NEW_ZERO(scratch, beside, mesh->boundary.group_count);
    for (int32_t n = 0; n < halo_size(&flow->nodes->halo); n++)
        at_node[n] = jumps->at_node[n];
    halo_combine(&flow->nodes->halo, HALO_MAX, 1, at_node);
    for (int32_t n = 0; n < halo_size(&flow->nodes->halo); n++)
        jumps->at_node[n] = at_node[n] > 0;

    for (const CellSide *side = sides->items; side < sides->items + sides->count; side++)
        for (int k = 0; k < mesh->dim; k++) {
            const int32_t *groups;
            const int count = side_groups(mesh, side, &groups);
            for (int i = 0; i < count && jumps->at_node[node_of(flow, side, side_corner(side, k))];
                 i++)
                beside[groups[i]] = 1;
        }
    comm_max(mesh->comm, beside, mesh->boundary.group_count);
    for (int g = 0; g < mesh->boundary.group_count; g++)
        jumps->beside[g] = beside[g] > 0;
    return NULL;
}

Error *jumps_find(Pool *pool, const Flow *flow, const CellSides *sides, Jumps *jumps) {
    SCRATCH(scratch);
    const Comm *comm = flow->mesh->comm;
    const int group_count = flow->mesh->boundary.group_count;
    Mismatches found = {0};
    double *largest;
    *jumps = (Jumps){.group = -1};
    NEW_ZERO(pool, jumps->beside, group_count);
    NEW_ZERO(pool, jumps->at_node, halo_size(&flow->nodes->halo));
    NEW_ZERO(pool, jumps->lost_flux, sides->count);
    NEW_ZERO(scratch, found.speed, group_count);
    NEW_ZERO(scratch, largest, group_count);
    for (int32_t s = 0; s < sides->count; s++)
        TRY(compare_side(scratch, flow, sides, s, &found));
    comm_max(comm, found.speed, group_count);

    for (int32_t i = 0; i < found.count; i++) {
        const Mismatch *mismatch = &found.items[i];
        if (mismatch->size <= JUMP_SHARE * found.speed[mismatch->group])
            continue;
        jumps->at_node[mismatch->node] = true;
        jumps->lost_flux[mismatch->side] += mismatch->lost_flux;
        largest[mismatch->group] = fmax(largest[mismatch->group], mismatch->size);
    }
    comm_max(comm, largest, group_count);
    for (int g = 0; g < group_count; g++)
        if (largest[g] > (jumps->group < 0 ? 0 : largest[jumps->group]))
            jumps->group = g;
    return jumps->group < 0 ? NULL : mark_groups_beside(flow, sides, jumps);
}

/* `nearness` is the reach less the distance, at each node. Returns whether any has risen. */
static bool spread_in_cell(const Flow *flow, int32_t cell, double *nearness) {
    const Mesh *mesh = flow->mesh;
    const int32_t *node = &flow->nodes->of_cell[(size_t)cell * nodes_per_cell(mesh->dim)];
    int nearest = 0;
    for (int a = 1; a <= mesh->dim; a++)
        nearest = nearness[node[a]] > nearness[node[nearest]] ? a : nearest;
    const double *from = mesh_vertex(mesh, mesh_cell(mesh, cell)[nearest]);
    bool risen = false;
    for (int a = 0; a <= mesh->dim && nearness[node[nearest]] > 0; a++) {
        double edge[3] = {0};
        for (int k = 0; k < mesh->dim; k++)
            edge[k] = mesh_vertex(mesh, mesh_cell(mesh, cell)[a])[k] - from[k];
        const double offered = nearness[node[nearest]] - norm3(edge);
        if (offered > nearness[node[a]]) {
            nearness[node[a]] = offered;
            risen = true;
        }
    }
    return risen;
}

Error *jumps_distances(const Flow *flow, const Jumps *jumps, double reach, double *distance) {
    SCRATCH(scratch);
    const Halo *halo = &flow->nodes->halo;
    const int32_t cells = flow->mesh->cell_count;
    const int dim = flow->mesh->dim;
    double *nearness, risen = 1;
    NEW(scratch, nearness, halo_size(halo));
    for (int32_t n = 0; n < halo_size(halo); n++)
        nearness[n] = jumps->at_node[n] ? reach : 0;
    for (int sweep = 0; sweep < DISTANCE_SWEEPS_MAX && risen > 0; sweep++) {
        risen = 0;
        for (int32_t i = 0; i < cells; i++)
            risen += spread_in_cell(flow, sweep % 2 ? cells - 1 - i : i, nearness);
        halo_combine(halo, HALO_MAX, 1, nearness);
        comm_max(flow->mesh->comm, &risen, 1);
    }
    for (int32_t cell = 0; cell < cells; cell++) {
        const int32_t *node = &flow->nodes->of_cell[(size_t)cell * nodes_per_cell(dim)];
        distance[cell] = 0;
        for (int a = 0; a <= dim; a++)
            distance[cell] += (reach - nearness[node[a]]) / (dim + 1);
    }
    return NULL;
}
