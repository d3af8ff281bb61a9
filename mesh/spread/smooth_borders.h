/* Smooths the borders between the parts of a mesh. */
#pragma once

#include "mesh/mesh.h"

/* Moves cells between neighbouring parts wherever fewer vertices are then shared. No move takes a
 * part further than 2% from the mean size. `part_of` has an entry for each cell. Not collective. */
Error *mesh_smooth_borders(const Mesh *mesh, int parts, int32_t *part_of);
