/* Cell sizes for a geometry that brings none. */
#pragma once

#include "mesh/generate/gmsh/model.h"

/* In the host: the size away from small features, from the model's measure and its faces. */
double cad_bulk_size(const Model *model);

/* In a child. Returns the scale, which it chooses if that is SIZING_TRIAL. */
double cad_mesh(Gmsh *gmsh, const Model *model, double scale);
