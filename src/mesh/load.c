/* Chooses a reader by the ending of a file's name, and never by what it holds. */
#include <string.h>

#include "mesh/msh/msh.h"

static Error *load(Pool *pool, const char *ending, Text text, const MeshRequest *request,
                   const Log *log, Mesh *mesh, MeshOrigin *origin) {
    (void)ending;
    return msh_read(pool, text, false, request->region, log, mesh, origin);
}

Error *mesh_load(Pool *pool, const char *path, const MeshRequest *request, const Log *log,
                 Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Text text;
    TRY(text_read_file(scratch, path, &text));
    return error_context(load(pool, strrchr(path, '.'), text, request, log, mesh, origin), "%s",
                         path);
}
