/* How far straight facets lie from the smooth shape that they stand for, as the angles between them
 * suggest. For a whole mesh whose boundary vertices lie on that shape. */
#pragma once

#include "fem/estimate/sides.h"

/* Sets the mean distance of each side: positive where the shape lies outside it. */
Error *chord_gaps_of_sides(const Mesh *mesh, const CellSides *sides, double *gap);

/* Sets the size of its mean over each label. */
Error *chord_gaps_of_labels(const Mesh *mesh, double *gap);
