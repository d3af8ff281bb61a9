/* Where a given velocity jumps, as at the corners of a lid or the rim of a uniform inlet. The
 * stress there goes as 1 / r, so the forces and mean pressures beside it have no limit. */
#pragma once

#include "fem/estimate/sides.h"
#include "fem/flow.h"

typedef struct {
    int group;    /* whose velocity jumps the most, on any rank; -1 if none does */
    bool *beside; /* for each group: it touches a jump, on any rank */

    /* Of this rank. */
    bool *at_node;
    double *lost_flux; /* for each side: what it lacks of the given flux, by its size */
} Jumps;

/* Collective. */
Error *jumps_find(Pool *pool, const Flow *flow, const CellSides *sides, Jumps *jumps);

/* Collective. Sets, for each cell, the mean distance of its vertices from the nearest jump, along
 * the edges of the mesh. No distance counts as more than `reach`. */
Error *jumps_distances(const Flow *flow, const Jumps *jumps, double reach, double *distance);
