/* The points of a mesh as values, on the mesh's own axes. In 2D, z is 0. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/vec3.h"

static inline Vec3 mesh_point(const Mesh *mesh, int32_t vertex) {
    const double *x = mesh_vertex(mesh, vertex);
    return (Vec3){x[0], x[1], mesh->dim == 3 ? x[2] : 0};
}

static inline void mesh_set_point(const Mesh *mesh, int32_t vertex, Vec3 point) {
    double *x = &mesh->coordinates[(size_t)vertex * mesh->dim];
    x[0] = point.x;
    x[1] = point.y;
    if (mesh->dim == 3)
        x[2] = point.z;
}

static inline void mesh_corners(const Mesh *mesh, int32_t cell, Vec3 corner[4]) {
    corner[3] = (Vec3){0};
    for (int k = 0; k <= mesh->dim; k++)
        corner[k] = mesh_point(mesh, mesh_cell(mesh, cell)[k]);
}

static inline Vec3 vec3_from_user(const Mesh *mesh, const double user[3]) {
    const int *axis = mesh->frame.axis;
    return (Vec3){user[axis[0]], user[axis[1]], mesh->dim == 3 ? user[axis[2]] : 0};
}
