/* An edge, a triangle or a tetrahedron of a mesh, known by its vertices alone. */
#pragma once

#include "mesh/cell.h"
#include "mesh/mesh.h"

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

static inline VertexSet vertices_of_edge(const Mesh *mesh, int32_t cell, int edge) {
    return vertex_set(mesh_cell(mesh, cell), mesh->dim + 1, edge_part(edge));
}

bool vertices_within(const VertexSet *part, const VertexSet *whole);
