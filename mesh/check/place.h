/* Places in a mesh, for messages and for the user's conditions on them. */
#pragma once

#include "mesh/check/arrays.h"

enum { WHOLE_CELL = -1 };

/* The centre of a cell's face, or of the WHOLE_CELL, in the user's x, y, z. */
void place_centre(const Mesh *mesh, int32_t cell, int face, double centre[3]);

typedef struct {
    char text[80];
} PlaceText;

/* "(x, y, z)" */
PlaceText place_text(const double point[3]);
PlaceText place_centre_text(const Mesh *mesh, int32_t cell, int face);

/* Consumes `error`, and adds where `cell` came from if there are arrays and they know. */
Error *place_blame(const MeshArrays *arrays, int32_t cell, Error *error);
