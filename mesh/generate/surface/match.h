/* Finds a surface again in the boundary of the mesh that fills it. */
#pragma once

#include "mesh/generate/surface/surface.h"
#include "mesh/mesh.h"

/* Which of a surface's vertices and triangles are which of a mesh. */
typedef struct {
    const Surface *surface;
    int32_t *vertex;   /* for each of the mesh; -1 inside */
    int32_t *triangle; /* for each face of each cell; -1 inside */
} SurfaceMatch;

/* An input error unless the mesh's boundary is the surface, triangle for triangle. */
Error *surface_match(Pool *pool, const Surface *surface, const Mesh *mesh, SurfaceMatch *match);

/* NO_SIDE if no edge joins them, or `from` is -1. */
int32_t surface_side_between(const Surface *surface, int32_t from, int32_t to);
