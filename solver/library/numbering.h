/* The solver's own numbers for the caller's unknowns. The solver wants nodes with their components
 * side by side, no node that is wholly given, and neighbours close together, so that an equal range
 * of rows is a subdomain for a thread. No unknown changes its rank. */
#pragma once

#include "solver/library/layout.h"

typedef struct {
    Layout layout;
    int32_t *callers_node; /* for each of our nodes */
    uint8_t *free;         /* likewise: bit c is set unless component c is given */
    Halo nodes;            /* who owns which of ours; no ghosts */
} Numbering;

/* The caller's row for a component of our node, or -1 if that is given. */
static inline int32_t numbering_row(const Numbering *numbering, int32_t node, int component) {
    return numbering->free[node] >> component & 1
               ? layout_row(numbering->layout, numbering->callers_node[node], component)
               : -1;
}

/* Every function is collective. Matrices are as imported. */

Error *numbering_of_velocities(Pool *pool, const Matrix *a, const bool *given, Layout layout,
                               Numbering *numbering);

/* Follows the velocities. Each run of `together` pressures stays together. */
Error *numbering_of_pressures(Pool *pool, const Matrix *b, const Numbering *velocities,
                              int together, Numbering *numbering);

/* The caller's own. */
Error *numbering_unchanged(Pool *pool, const Comm *comm, int32_t count, Numbering *numbering);

Error *numbering_copy(Pool *pool, const Numbering *from, Numbering *numbering);

/* Where a column of the caller's goes. */
typedef struct {
    int32_t node; /* a local index, or -1 if the unknown is given */
    uint8_t component, free;
} Place;

/* The place of each of the caller's `columns`, and in `nodes` the halo that they refer to. */
Error *numbering_places(Pool *pool, const Numbering *numbering, const Halo *columns, Place **places,
                        Halo *nodes);
