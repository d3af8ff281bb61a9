/* Meshes a Gmsh script. */
#pragma once

#include "base/text.h"
#include "mesh/source.h"

/* `script` is the text of a .geo file. Leaves origin->format alone. */
Error *gmsh_mesh_script(Pool *pool, const char *script, const MeshRequest *request, const Log *log,
                        Mesh *mesh, MeshOrigin *origin);

/* The same for the `text` of a file. `path` is NULL if the file does not hold that very text. */
Error *gmsh_mesh_script_file(Pool *pool, const char *path, Text text, const MeshRequest *request,
                             const Log *log, Mesh *mesh, MeshOrigin *origin);
