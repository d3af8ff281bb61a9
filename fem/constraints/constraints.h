/* The map u = T v + g from the system's unknowns v to the velocity at every node. T leaves out the
 * nodes whose velocity is given, and projects those that slip on their free directions. Periodic
 * nodes are one node already; see periodic.h. */
#pragma once

#include "fem/boundary/skin.h"

typedef double Tensor[3][3];

typedef struct {
    Vector *given; /* g at each node of the skin, in the user's units */

    /* These are NULL unless some node is held in some directions only. */
    Tensor *free;       /* at each node of the skin: the projector on its free directions */
    int32_t *skin_node; /* for each node of the grid: that of the skin if it is such, else -1 */
} Constraints;

/* The projector of a node of the grid, or NULL if the node is wholly free or wholly given. */
static inline const Vector *constraint_at(const Constraints *constraints, int32_t node) {
    const bool slips = constraints->skin_node && constraints->skin_node[node] >= 0;
    return slips ? constraints->free[constraints->skin_node[node]] : NULL;
}

/* Projects `dim` components, which are `stride` apart. A NULL projector leaves them. */
static inline void constrain(int dim, const Vector *projector, double *vector, size_t stride) {
    Vector old = {0};
    for (int k = 0; k < dim && projector; k++)
        old[k] = vector[k * stride];
    for (int k = 0; k < dim && projector; k++)
        vector[k * stride] = dot3(projector[k], old);
}

/* Holds a node of the skin along a unit vector that is free so far, and updates skin->hold. Not
 * collective, but every rank that has the node must do the same. */
Error *constraints_hold(Pool *pool, Skin *skin, int32_t node, const Vector direction,
                        Constraints *constraints);

/* Collective. Completes the constraints once all nodes are held. */
Error *constraints_finish(Pool *pool, const Skin *skin, Constraints *constraints);
