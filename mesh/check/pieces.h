/* The connected pieces of a whole mesh. */
#pragma once

#include "mesh/check/arrays.h"

/* Fills cell_piece and piece_count from the `neighbour` of each face, as faces_match gives it.
 * Refuses pieces that touch, and names the source's cell if there are `arrays`. */
Error *pieces_number(const MeshArrays *arrays, const int32_t *neighbour, Mesh *mesh);
