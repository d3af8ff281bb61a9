/* The scalar finite-element spaces of linear_system.h, and the numbering of their unknowns. */
#pragma once

#include "fem/assembly/grid.h"
#include "fem/element/element.h"

/* A continuous space is a subset of the nodes. A discontinuous one numbers its unknowns cell by
 * cell, and has neither `index` nor `node`. */
typedef struct {
    const Element *element;
    Halo halo;
    int32_t *index; /* for each node: its unknown, or -1 */
    int32_t *node;  /* for each unknown */
} Space;

typedef struct {
    Grid grid;
    Space velocity; /* U */
    Space vertex;   /* V */
    Space pressure; /* Q */
} Spaces;

/* The unknown at a cell's local node, or -1. */
INLINE int32_t space_unknown(const Grid *grid, const Space *space, int dim, int32_t cell,
                             int local) {
    return space->index ? space->index[grid_cell_nodes(grid, dim, cell)[local]]
                        : cell * space->element->nodes + local;
}

/* The cells of an unknown are space_visit(at), for `at` in this range. */
typedef struct {
    int32_t begin, end;
} Visits;

INLINE Visits space_visits(const Grid *grid, const Space *space, int32_t unknown) {
    if (!space->node)
        return (Visits){unknown, unknown + 1};
    const int32_t *start = &grid->around.start[space->node[unknown]];
    return (Visits){start[0], start[1]};
}

INLINE Visit space_visit(const Grid *grid, const Space *space, int dim, int32_t at) {
    if (space->node)
        return grid_visit(grid, dim, at);
    return (Visit){at / space->element->nodes, at % space->element->nodes};
}

typedef struct {
    Family velocity, pressure;
    bool continuous_pressure; /* then it is P1 */
} ElementPair;

/* Collective. Completes `spaces`, whose grid is set. `free` says for each owned node whether its
 * velocity is unknown. Nodes that are in no cell are in no space. */
Error *spaces_create(Pool *pool, ElementPair pair, const bool *free, Spaces *spaces);

/* That `free` again. */
Error *spaces_free_nodes(Pool *pool, const Spaces *spaces, bool **free);
