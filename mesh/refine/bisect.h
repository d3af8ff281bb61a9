/* Local refinement by bisection of longest edges (Rivara, 1984), which keeps a mesh conforming and
 * its cells in shape. It needs no memory of earlier refinements. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* A cell is halved while its demand is positive. Each half gets that demand less the lowest pace
 * among its vertices. So a demand of n makes at least 2^n cells, and a pace below 1 grades them
 * towards its vertex. A new vertex has the pace 1, or on a boundary edge in 3D the higher of the
 * edge's two. */
typedef struct {
    const double *demand; /* for each cell */
    const double *pace;   /* for each vertex, in (0, 1]; NULL means 1 */

    /* Pairs of groups whose facets match by a translation, and are to go on matching. */
    int periodic_count;
    const int (*periodic)[2];
} Bisection;

/* For a mesh on one rank. `fine` shares no memory with `mesh`, follows its true shape, and is
 * ordered as by mesh_distribute. Cells are not halved down to the rounding of their coordinates. */
Error *mesh_bisect(Pool *pool, const Mesh *mesh, const Bisection *request, const Log *log,
                   Mesh *fine);
