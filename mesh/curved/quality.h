/* How near the cells of a sketch are to folding. */
#pragma once

#include "mesh/curved/sketch.h"
#include "mesh/curved/true_shape.h"

/* The place of a cell in its own map, whose corners are its vertices in ascending order. */
MapPlace sketch_place(const Mesh *mesh, int32_t cell);

/* The quadratic cell through the middles of the cell's edges. */
Bend sketch_bend(const Sketch *sketch, int32_t cell);

/* The least Jacobian determinant of that quadratic cell and of those that one refinement would make
 * of it, as a part of the straight cell's. So it is 1 for a straight cell, and not above 0 for a
 * folded one. */
double sketch_quality(const Sketch *sketch, int32_t cell);
