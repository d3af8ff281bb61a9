/* Gives the boundary of a filled mesh the groups and the curves of the surface that was filled. */
#pragma once

#include "base/log.h"
#include "mesh/generate/surface/surface.h"
#include "mesh/mesh.h"
#include "mesh/naming/naming.h"

/* Which of a surface's vertices and triangles are which of a mesh. */
typedef struct {
    const Surface *surface;
    int32_t *vertex;   /* for each of the mesh; -1 inside */
    int32_t *triangle; /* for each face of each cell; -1 inside */
} SurfaceMatch;

/* An input error unless the mesh's boundary is the surface, triangle for triangle. */
Error *surface_match(Pool *pool, const Surface *surface, const Mesh *mesh, SurfaceMatch *match);

/* Replaces the groups of `mesh`, which lives in `pool`, by the parts in their order, then a "wall"
 * over the solids of an open surface if it needs one, and last the faces of `naming`. */
Error *surface_label_mesh(Pool *pool, const SurfaceMatch *match, const Naming *naming, Mesh *mesh);

/* Curves the mesh by the `offsets` of surface_fit, or without them by the surface's formula. */
Error *surface_curve_mesh(Pool *pool, const SurfaceMatch *match, const Vec3 *offsets,
                          const Log *log, Mesh *mesh);
