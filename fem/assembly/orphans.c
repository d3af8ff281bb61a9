#include "fem/assembly/orphans.h"

#include <string.h>

/* The distance in a piece that has only orphans. They stay at zero. */
enum { UNREACHED = INT32_MAX };

typedef enum { COUNT_PARENTS, SUM_PARENTS, ADD_TO_PARENTS } Walk;

/* An orphan's parents are the nearer pressures of its cells, once for each cell. This visits those
 * that are nearer than `limit` of the orphans at `distance`, and sets `out` for all pressures. */
static void walk(const Orphans *orphans, Walk how, int32_t distance, int32_t limit,
                 const double *in, double *out) {
    const Grid *grid = &orphans->spaces->grid;
    const Space *space = &orphans->spaces->pressure;
    const int dim = grid->mesh->dim;
    memset(out, 0, halo_size(&space->halo) * sizeof *out);
    for (int32_t o = 0; o < orphans->count; o++) {
        const int32_t orphan = orphans->pressures[o];
        Visits visits = space_visits(grid, space, orphan);
        for (int32_t at = visits.begin; at < visits.end && orphans->distance[orphan] == distance;
             at++)
            for (int a = 0; a <= dim; a++) {
                int32_t cell = space_visit(grid, space, dim, at).cell;
                int32_t parent = space_unknown(grid, space, dim, cell, a);
                if (orphans->distance[parent] >= limit)
                    continue;
                if (how == ADD_TO_PARENTS)
                    out[parent] += in[orphan];
                else
                    out[orphan] += how == SUM_PARENTS ? in[parent] : 1;
            }
    }
    halo_combine(&space->halo, HALO_SUM, 1, out);
}

static Error *measure_distances(Orphans *orphans) {
    SCRATCH(scratch);
    const Halo *halo = &orphans->spaces->pressure.halo;
    double *parents;
    NEW(scratch, parents, halo_size(halo));
    for (;; orphans->farthest++) {
        walk(orphans, COUNT_PARENTS, UNREACHED, UNREACHED, NULL, parents);
        int64_t reached = 0;
        for (int32_t o = 0; o < orphans->count; o++)
            if (parents[orphans->pressures[o]] > 0) {
                orphans->distance[orphans->pressures[o]] = orphans->farthest + 1;
                reached++;
            }
        if (comm_total(halo->comm, reached) == 0)
            return NULL;
    }
}

Error *orphans_find(Pool *pool, const Spaces *spaces, const Matrix *b, Orphans *orphans) {
    const Halo *halo = &spaces->pressure.halo;
    *orphans = (Orphans){.spaces = spaces};
    int32_t empty = 0;
    for (int32_t i = 0; i < b->rows; i++)
        empty += b->start[i] == b->start[i + 1];
    if (comm_total(halo->comm, empty) == 0)
        return NULL;

    NEW(pool, orphans->distance, halo_size(halo));
    for (int32_t i = 0; i < b->rows; i++)
        orphans->distance[i] = b->start[i] == b->start[i + 1] ? UNREACHED : 0;
    halo_update(halo, sizeof *orphans->distance, orphans->distance);
    NEW(pool, orphans->pressures, empty + halo->ghosts);
    for (int32_t i = 0; i < halo_size(halo); i++)
        if (orphans->distance[i] > 0)
            orphans->pressures[orphans->count++] = i;
    return measure_distances(orphans);
}

/* Sets `out` to `in` over the number of parents, at the orphans at `distance`. */
static void divide_among_parents(const Orphans *orphans, int32_t distance, const double *in,
                                 double *work, double *out) {
    walk(orphans, COUNT_PARENTS, distance, distance, NULL, work);
    for (int32_t o = 0; o < orphans->count; o++) {
        const int32_t orphan = orphans->pressures[o];
        if (orphans->distance[orphan] == distance)
            out[orphan] = in[orphan] / work[orphan];
    }
}

Error *orphans_hand_over(const Orphans *orphans, double *continuity_rhs) {
    if (!orphans->distance)
        return NULL;
    SCRATCH(scratch);
    const int32_t size = halo_size(&orphans->spaces->pressure.halo);
    double *work;
    NEW(scratch, work, size);
    for (int32_t distance = orphans->farthest; distance > 0; distance--) {
        divide_among_parents(orphans, distance, continuity_rhs, work, continuity_rhs);
        walk(orphans, ADD_TO_PARENTS, distance, distance, continuity_rhs, work);
        for (int32_t i = 0; i < size; i++)
            continuity_rhs[i] += work[i];
    }
    for (int32_t o = 0; o < orphans->count; o++)
        continuity_rhs[orphans->pressures[o]] = 0;
    return NULL;
}

Error *orphans_fill(const Orphans *orphans, double *pressure) {
    if (!orphans->distance)
        return NULL;
    SCRATCH(scratch);
    double *sum, *work;
    NEW(scratch, sum, halo_size(&orphans->spaces->pressure.halo));
    NEW(scratch, work, halo_size(&orphans->spaces->pressure.halo));
    for (int32_t o = 0; o < orphans->count; o++)
        pressure[orphans->pressures[o]] = 0;
    for (int32_t distance = 1; distance <= orphans->farthest; distance++) {
        walk(orphans, SUM_PARENTS, distance, distance, pressure, sum);
        divide_among_parents(orphans, distance, sum, work, pressure);
    }
    return NULL;
}
