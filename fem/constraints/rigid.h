/* Translations and rotations that no boundary holds. If the load is balanced, the solver finds one
 * of the flows that differ by them, and they are taken out of it afterwards (drift.h). */
#pragma once

#include "fem/boundary/pieces.h"
#include "fem/constraints/constraints.h"

/* The velocity translation + rotation x (x - centre) in one piece, in the user's lengths. */
typedef struct {
    int32_t piece;
    Vector translation, rotation, centre;
} Motion;

enum { MOTIONS_MAX = 6 }; /* in one piece */

/* The same on every rank, in the order of their pieces. */
typedef struct {
    int count;
    Motion *items;
} Motions;

static inline void motion_at(const Motion *motion, const Vector x, Vector velocity) {
    Vector arm;
    copy3(x, arm);
    add3(arm, -1, motion->centre);
    cross3(motion->rotation, arm, velocity);
    add3(velocity, 1, motion->translation);
}

/* sum += scale motion, for two with one centre. */
static inline void motion_add(Motion *sum, double scale, const Motion *motion) {
    add3(sum->translation, scale, motion->translation);
    add3(sum->rotation, scale, motion->rotation);
}

/* Collective. `spread` is as from slip_hold_nodes, and `translation` as in Periodicity. */
Error *motions_find(Pool *pool, const Skin *skin, const Piece *pieces,
                    const Constraints *constraints, const double *spread, const Vector *translation,
                    Motions *motions);
