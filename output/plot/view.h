/* From where a flow is seen. Positions are on the mesh's axes, with z = 0 in 2D. The functions that
 * take a mesh or a flow are collective, and give the same answer on every rank. */
#pragma once

#include "fem/flow.h"
#include "mesh/vec3.h"

/* A parallel projection, and the window of it that is shown. */
typedef struct {
    Vec3 right, up, toward; /* orthonormal; `toward` points at the viewer */
    double low[3], high[3]; /* along each of them */
} View;

static inline double view_extent(const View *view, int direction) {
    return view->high[direction] - view->low[direction];
}

static inline Vec3 view_project(const View *view, Vec3 point) {
    return (Vec3){vec3_dot(view->right, point), vec3_dot(view->up, point),
                  vec3_dot(view->toward, point)};
}

static inline Vec3 padded_vector(int dim, const double *components) {
    return (Vec3){components[0], components[1], dim == 3 ? components[2] : 0};
}

static inline Vec3 vertex_position(const Mesh *mesh, int32_t vertex) {
    return padded_vector(mesh->dim, mesh_vertex(mesh, vertex));
}

/* Which axis points along `direction`, or -1. */
int view_axis_along(Vec3 direction);

/* With a window that just holds the mesh. */
View view_of_mesh(const Mesh *mesh, Vec3 right, Vec3 up);

/* 2D: the whole mesh, with a tall one laid on its side. */
View view_plane(const Mesh *mesh);

/* 3D: face on to the plane that shows most of the flow, which is at `depth` along `toward`. */
typedef struct {
    View view;
    double depth;
    double fullness; /* the part of the view's box that is fluid */
} Cut;
Cut view_cut(const Flow *flow);

/* 3D: along the coordinate axis in which the mesh is thinnest. */
View view_broadside(const Mesh *mesh);

/* The same mesh from above and from one side. */
View view_oblique(const Mesh *mesh, const View *face_on);

/* If the domain is a far field around small bodies, narrows `view` to them and returns true. */
bool view_close_up(const Mesh *mesh, View *view);
