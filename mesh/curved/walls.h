/* The faces of a whole mesh whose shape is given: its boundary, and interfaces within it. */
#pragma once

#include "base/buckets.h"
#include "mesh/mesh.h"

/* An edge, a triangle or a tetrahedron of the mesh. */
typedef struct {
    int corners;
    int32_t vertex[4]; /* ascending; the rest are 0 */
} VertexSet;

/* Of the `count` vertices, those that have a bit in `part`. */
VertexSet vertex_set(const int32_t *vertex, int count, unsigned part);

static inline VertexSet vertices_of_cell(const Mesh *mesh, int32_t cell) {
    return vertex_set(mesh_cell(mesh, cell), mesh->dim + 1, ~0U);
}

/* `face` is cell * (dim + 1) + k. */
static inline VertexSet vertices_of_face(const Mesh *mesh, int32_t face) {
    const int corners = mesh->dim + 1;
    return vertex_set(mesh_cell(mesh, face / corners), corners, ~(1U << face % corners));
}

/* Whether `simplex` has only vertices that are among the `count` given. */
bool vertices_within(const VertexSet *simplex, const int32_t *vertex, int count);

typedef struct {
    const Mesh *mesh;
    int32_t count;
    int32_t *face;
    Buckets around; /* the walls at each vertex, as faces */
} Walls;

/* `interface` marks one side of each interior face that counts as a wall. It may be NULL. */
Error *walls_create(Pool *pool, const Mesh *mesh, const bool *interface, Walls *walls);

/* Returns how many walls hold `simplex`, and gives the first two; twice the same if there is one.
 */
int walls_holding(const Walls *walls, const VertexSet *simplex, int32_t face[2]);
