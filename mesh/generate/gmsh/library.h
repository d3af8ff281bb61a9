/* Opens Gmsh's shared library. Runs in the host. */
#pragma once

#include "mesh/generate/gmsh/sdk.h"

/* Finds the SDK's functions, and starts Gmsh, silent and on one thread. */
void gmsh_start(Gmsh *gmsh);
