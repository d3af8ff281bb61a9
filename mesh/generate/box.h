/* Structured meshes: two triangles a square, or six tetrahedra a cube. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    int dim;
    int32_t cubes[3]; /* along each axis */
    double low[3], high[3];

    /* The group of each side: lowest x, highest x, lowest y, and so on. Sides may share a name.
     * NULL stands for xmin, xmax, ymin, ymax, zmin or zmax. Tags count from 1. */
    const char *sides[6];

    /* If set, the cubes whose index is below `notch` on every axis are left out, and the boundary
     * that this opens joins the side of lowest y. */
    int32_t notch[3];
} Box;

Error *mesh_box(Pool *pool, const Box *box, Mesh *mesh);

/* The unit square or cube, with `cubes` along each axis and a group for each side. */
Error *mesh_unit_box(Pool *pool, int dim, int32_t cubes, Mesh *mesh);
