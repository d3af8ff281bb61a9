/* Gmsh's mesh format, MSH: versions 2.0 to 2.2, 4.0 and 4.1, in ASCII and binary. */
#pragma once

#include "mesh/read/elements/elements.h"
#include "mesh/source.h"

/* `text` is the file as it is on disk. Errors name a line or an offset in it, unless it was
 * `generated` and so is nothing that the user could look at. */
Error *msh_parse(Text text, bool generated, const Log *log, Elements *elements);

/* msh_parse, and then elements_to_mesh. */
Error *msh_to_mesh(Pool *pool, Text text, bool generated, const MeshRequest *request,
                   const Log *log, Mesh *mesh, MeshOrigin *origin);

/* The same for a request of only a region. */
static inline Error *msh_read(Pool *pool, Text text, bool generated, const char *region,
                              const Log *log, Mesh *mesh, MeshOrigin *origin) {
    return msh_to_mesh(pool, text, generated, &(MeshRequest){.region = region}, log, mesh, origin);
}
