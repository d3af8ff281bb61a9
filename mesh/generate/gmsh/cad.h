/* Meshes a CAD file, which Gmsh reads with OpenCASCADE. */
#pragma once

#include "base/text.h"
#include "mesh/source.h"

typedef enum { CAD_STEP, CAD_IGES, CAD_BREP } CadFormat;

/* Meshes the file's only solid, or the one that request->region names, or else its flat faces in
 * 2D. The boundary's faces are listed in origin->naming. */
Error *gmsh_mesh_cad(Pool *pool, Text text, CadFormat format, const MeshRequest *request,
                     const Log *log, Mesh *mesh, MeshOrigin *origin);
