/* The solids of a CAD model, and the choice of the fluid among them. Runs in the host. */
#pragma once

#include "mesh/generate/gmsh/entities.h"

/* Removes all but the solids that `region` names, and makes those a physical group. With several
 * and no `region`, it refuses with a list of them. In 2D all faces are taken. */
Entities solids_choose(Gmsh *gmsh, int dim, const char *region);
