/* A curved cell is drawn as many small straight simplices, which are called tiles here. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/vec3.h"

/* A triangle or a tetrahedron within a cell, by the barycentric coordinates of its corners. */
typedef struct {
    int dim;
    double corner[4][4];
} Tile;

Tile tile_of_cell(int dim);

/* Face k of a tetrahedron, anticlockwise from outside. */
Tile tile_of_face(int face);

/* One of the 2^dim that halve its edges. They keep its orientation. */
Tile tile_child(const Tile *tile, int child);

/* Where a corner lies, on the mesh's axes, with z = 0 in 2D. */
Vec3 tile_position(const Mesh *mesh, int32_t cell, const Tile *tile, int corner);

/* A bound on how far along a unit vector any point of a cell lies from where it would be if the
 * cell were straight. For a tile, each halving divides it by four. */
double cell_bulge_along(const Mesh *mesh, int32_t cell, Vec3 direction);
