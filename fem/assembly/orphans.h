/* Pressures whose velocities are all held, as at the tip of a tetrahedron with three faces on the
 * wall. Their rows of B are empty. Each is tied to the mean of its neighbours: it takes its value
 * from them, and hands them its continuity equation, so that no mass is lost. Collective. */
#pragma once

#include "fem/assembly/space.h"
#include "sparse/matrix.h"

typedef struct {
    const Spaces *spaces;
    int32_t count;
    int32_t *pressures; /* the orphans of this rank, ghosts too */
    int32_t
        *distance; /* for each pressure, in cells, to one that is no orphan; NULL if all are 0 */
    int32_t farthest;
} Orphans;

Error *orphans_find(Pool *pool, const Spaces *spaces, const Matrix *b, Orphans *orphans);

/* Both work on a value for each pressure, ghosts too. */
Error *orphans_hand_over(const Orphans *orphans, double *continuity_rhs);
Error *orphans_fill(const Orphans *orphans, double *pressure);
