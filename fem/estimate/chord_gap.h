/* How far facets lie from the smooth shape that they stand for. */
#pragma once

#include "fem/estimate/sides.h"

/* For a whole, straight mesh whose boundary vertices lie on the shape. Sets the mean distance of
 * each side, as the angles between them suggest: positive where the shape lies outside it. */
Error *chord_gaps_of_sides(const Mesh *mesh, const CellSides *sides, double *gap);

/* Sets the size of its mean over each label. */
Error *chord_gaps_of_labels(const Mesh *mesh, double *gap);

/* For any mesh: the mean distance of a curved side from an arc through its nodes, or else 0. */
double curved_side_gap(const Mesh *mesh, const CellSide *side);
