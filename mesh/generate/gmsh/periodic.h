/* Makes Gmsh mesh the two sides of each periodic pair alike. Runs in the host. */
#pragma once

#include "mesh/generate/gmsh/model.h"

/* Sides that are no translates of each other are left alone. True if the model was changed. */
bool periodic_match_sides(Gmsh *gmsh, const Model *model);
