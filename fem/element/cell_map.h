/* The map from barycentric coordinates onto a cell. It is quadratic if the cell has a bend, so that
 * Taylor-Hood velocities are isoparametric. */
#pragma once

#include "fem/element/simplex.h"
#include "mesh/mesh.h"

/* Only differences of coordinates enter, so distance from the origin costs no accuracy. */
typedef struct {
    int dim;
    bool curved;
    double edge[3][3];   /* from vertex 0 to each of the others */
    double offset[6][3]; /* the cell's Bend, if it is curved */
} CellMap;

/* With lengths in units of `length`. */
CellMap cell_map(const Mesh *mesh, int32_t cell, double length);

/* From vertex 0 to the image of a point. */
void cell_map_place(const CellMap *map, const double *barycentric, Vector place);

/* The part of that which the bend adds. */
void cell_map_bulge(const CellMap *map, const double *barycentric, Vector bulge);

/* The straight cell whose Jacobian is that of the map at a point. */
Simplex cell_map_tangent(const CellMap *map, const double *barycentric);

/* The inverse of cell_map_place. Returns false if Newton's method does not find it, as may happen
 * well outside a curved cell. */
bool cell_map_invert(const CellMap *map, const Vector place, double barycentric[4]);

/* The image of a point, on the mesh's axes. */
void cell_point(const Mesh *mesh, int32_t cell, const double *barycentric, Vector x);
