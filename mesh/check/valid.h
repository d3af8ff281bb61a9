/* The promises of mesh.h, for assertions around whatever makes a mesh. */
#pragma once

#include "mesh/mesh.h"

/* Whether this rank's indices are in range and its cells positively oriented, and no cell is folded
 * or bent without a place in the true shape. Needs no memory and no other rank. */
bool mesh_is_valid(const Mesh *mesh);
