/* Gives a corner off the wall to cells that have none. Such a cell becomes flat where two of its
 * faces meet on a smooth wall, however its other edges bend. */
#pragma once

#include "mesh/curved/sketch.h"

/* The edge whose middle would be that corner, if the cell's determinant is below `quality` times
 * the straight one's at a corner that lies flat against a wall. Else no edge. */
VertexSet off_wall_edge(const Sketch *sketch, int32_t cell, double quality);

/* Halves those of the edges that mesh_halve_edges does, and draws their middles inwards. The
 * sketch's mesh is still straight, and lives in `pool`. */
Error *off_wall_halve(Pool *pool, Sketch *sketch, const VertexSet *edges, int32_t count);
