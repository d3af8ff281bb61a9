/* From a model to a mesh of the size asked for, with its true shape. */
#pragma once

#include "mesh/generate/gmsh/model.h"

/* Leaves origin->format alone. */
Error *gmsh_mesh_model(Pool *pool, ModelLoader *load, const void *source,
                       const MeshRequest *request, const Log *log, Mesh *mesh, MeshOrigin *origin);
