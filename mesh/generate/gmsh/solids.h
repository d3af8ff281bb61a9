/* The solids of a CAD model, and the choice of the fluid among them. Runs in the host. */
#pragma once

#include "mesh/generate/gmsh/entities.h"

/* Refuses faces that were sewn together but enclose nothing, with the place of a gap. */
void solids_check_closed(Gmsh *gmsh);

/* Removes all but the solids that `region` names, and makes those a physical group. With several
 * and no `region`, it refuses with a list of them. In 2D all faces are taken. */
Entities solids_choose(Gmsh *gmsh, int dim, const char *region);
