/* Solids from loose faces, which is how IGES, above all, holds them. Runs in the host. */
#pragma once

#include "mesh/generate/gmsh/sdk.h"

/* Sews the model's faces, and fills each closed shell, less the shells within it. Refuses faces
 * that leave a gap, with its place. */
void shells_make_solids(Gmsh *gmsh);
