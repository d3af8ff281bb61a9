/* How any refinement gives its cells their shape. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"
#include "sparse/halo.h"

/* Where the cells of a fine mesh lie in those of a coarse one. */
typedef struct {
    /* Returns the coarse cell that holds `cell`, and fills weight[k] with the barycentric
     * coordinates in it of the cell's corner k. `weight` arrives as zeros. Called on any thread. */
    int32_t (*locate)(const void *context, int32_t cell, double weight[4][4]);
    const void *context;
    const Halo *vertices; /* joins the fine mesh's vertices across ranks; may be NULL on one rank */
} Lineage;

/* Collective. `fine` lives in `pool`, and arrives as the straight subdivision of `coarse`: each new
 * vertex is the weighted mean of its parent's corners. This moves the new vertices onto the true
 * shape, bends the cells, and checks that none is folded. Where one would be, it bends less and
 * warns. Turn the cells afterwards, if at all. Does nothing if `coarse` is straight. */
Error *mesh_inherit_shape(Pool *pool, const Mesh *coarse, const Lineage *lineage, const Log *log,
                          Mesh *fine);
