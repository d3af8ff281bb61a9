/* Meshing with Gmsh, to the size that a request asks for. */
#pragma once

#include "mesh/generate/surface/surface.h"
#include "mesh/source.h"

/* `script` is the text of a .geo file. */
Error *gmsh_mesh_script(Pool *pool, const char *script, const MeshRequest *request, const Log *log,
                        Mesh *mesh, MeshOrigin *origin);

/* Remeshes a closed surface and fills it with tetrahedra. Its parts become the groups. */
Error *gmsh_mesh_surface(Pool *pool, const Surface *surface, const MeshRequest *request,
                         const Log *log, Mesh *mesh);
