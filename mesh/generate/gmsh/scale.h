/* Meshes a model with all its sizes scaled alike. Runs in a child. */
#pragma once

#include "mesh/generate/gmsh/model.h"

/* For Model.merged_size. It discards any part of the mesh that Gmsh can make again. */
double scale_merged_size(Gmsh *gmsh, int dim);

/* Returns the scale, which it chooses if that is SIZING_TRIAL. */
double scale_and_mesh(Gmsh *gmsh, const Model *model, double scale);
