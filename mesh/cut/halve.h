/* Halves chosen edges of a whole mesh, and no others, in all the cells around them. */
#pragma once

#include "base/log.h"
#include "mesh/vertex_set.h"

/* An edge that shares a cell with an earlier one is passed over. Cells and vertices keep their
 * numbers, and new ones follow. `fine` follows the true shape, and shares no memory with `mesh`. */
Error *mesh_halve_edges(Pool *pool, const Mesh *mesh, const VertexSet *edges, int32_t count,
                        const Log *log, Mesh *fine);
