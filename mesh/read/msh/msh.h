/* Gmsh's mesh format, MSH: versions 2.0 to 2.2, 4.0 and 4.1, in ASCII and binary. */
#pragma once

#include "base/text.h"
#include "mesh/source.h"

/* `text` is the file as it is on disk. Errors name a line or an offset in it, unless it was
 * `generated` and so is nothing that the user could look at. */
Error *msh_read(Pool *pool, Text text, bool generated, const char *region, const Log *log,
                Mesh *mesh, MeshOrigin *origin);
