/* How far straight facets lie from the smooth shape that they stand for. */
#pragma once

#include "mesh/mesh.h"

/* For a whole mesh whose boundary vertices lie on the true shape. Sets gap[label] to the mean
 * distance of that label's facets from it, as the angles between them suggest. */
Error *chord_gaps(const Mesh *mesh, double *gap);
