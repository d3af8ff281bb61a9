/* From element vectors to global ones. Threads integrate a batch of cells, which is then added in
 * the order of the cells, so the bits do not depend on the thread count. */
#pragma once

#include "fem/assembly/space.h"
#include "fem/element/shapes.h"

typedef struct {
    ElementRow momentum[3]; /* each component, at the cell's nodes */
    double continuity[4];
} CellVector;

/* The sums over this rank's cells, so the copies of a shared node are still to be combined. */
typedef struct {
    double *momentum;   /* dim at each node of the grid, held or not */
    double *continuity; /* at each pressure, ghosts too */
} NodalVector;

/* Adds to zeros. `thread` is as for VectorField. */
typedef Error *CellIntegral(const void *context, int32_t cell, int thread, CellVector *vector);

/* Zeros. */
Error *nodal_vector_create(Pool *pool, const Spaces *spaces, NodalVector *vector);

/* Collective. Adds the cells that `chosen` marks, or all if it is NULL. */
Error *assemble_vector(const Spaces *spaces, const bool *chosen, CellIntegral *integrate,
                       const void *context, const NodalVector *sum);
