/* The first half of building a mesh: its vertices, its frame and its oriented cells. */
#pragma once

#include "mesh/check/arrays.h"

/* `vertex_of` receives the vertex of each point of `arrays`, or -1 if it is in no cell. */
Error *geometry_build(Pool *pool, const MeshArrays *arrays, int32_t *vertex_of, Mesh *mesh);
