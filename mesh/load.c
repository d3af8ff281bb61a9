/* Chooses a reader by the ending of a file's name, and never by what the file holds: only a file
 * that the user calls .geo is run as a script. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "mesh/generate/gmsh/mesher.h"
#include "mesh/read/msh/msh.h"
#include "mesh/read/stl.h"

/* Enough for a first answer on a vessel, and solved in about a second. */
static const double STL_DEFAULT_DOFS = 2e5;

static bool ends_with(const char *path, const char *ending) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

/* By Include, Gmsh neither guesses the format nor runs a NAME.opt that lies beside the file. */
static Error *include_script(Pool *pool, const char *path, const char **script) {
    char folder[PATH_MAX] = "";
    if (path[0] != '/' && !getcwd(folder, sizeof folder))
        return error_system("cannot find the working folder: %s", strerror(errno));
    const char *whole = pool_format(pool, "%s%s%s", folder, *folder ? "/" : "", path);
    REQUIRE_MEMORY(whole);
    char quote = strchr(whole, '"') ? '\'' : '"';
    if (strchr(whole, quote) || strchr(whole, '\n'))
        return error_input("Gmsh cannot open a path with a line end or both kinds of quotation "
                           "mark: rename the file");
    REQUIRE_MEMORY(*script = pool_format(pool, "Include %c%s%c;", quote, whole, quote));
    return NULL;
}

/* Gmsh knows no byte-order mark or UTF-16. It gets such a script decoded, and so out of its folder.
 */
static Error *load_geo(Pool *pool, const char *path, Text text, const MeshRequest *request,
                       const Log *log, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Text decoded = text;
    TRY(text_decode_wide(scratch, &decoded));
    const char *script = decoded.bytes;
    if (script == text.bytes)
        TRY(include_script(scratch, path, &script));
    else if (strstr(script, "Include") || strstr(script, "Merge") || strstr(script, "FromFile"))
        return error_input("a script that reads other files must have no byte-order mark: save it "
                           "as plain UTF-8");
    TRY(gmsh_mesh_script(pool, script, request, log, mesh, origin));
    origin->format = "Gmsh script";
    return NULL;
}

static Error *load_stl(Pool *pool, Text text, const MeshRequest *request, const Log *log,
                       Mesh *mesh, MeshOrigin *origin) {
    if (request->region)
        return error_input("a surface has no regions: leave out --region");
    SCRATCH(scratch);
    Soup soup;
    Surface surface;
    TRY(stl_read(scratch, text, &soup, &origin->format));
    TRY(surface_from_soup(scratch, &soup, log, &surface));
    MeshRequest sized = *request;
    sized.dofs = request->dofs > 0 ? request->dofs : STL_DEFAULT_DOFS;
    return gmsh_mesh_surface(pool, &surface, &sized, log, mesh);
}

bool mesh_is_ready_made(const char *path) {
    return !ends_with(path, ".geo") && !ends_with(path, ".stl");
}

Error *mesh_load(Pool *pool, const char *path, const MeshRequest *request, const Log *log,
                 Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Text text;
    TRY(text_read_file(scratch, path, &text));
    Error *error;
    *origin = (MeshOrigin){.ready_made = mesh_is_ready_made(path)};
    if (ends_with(path, ".geo"))
        error = load_geo(pool, path, text, request, log, mesh, origin);
    else if (ends_with(path, ".stl"))
        error = load_stl(pool, text, request, log, mesh, origin);
    else
        error = msh_read(pool, text, false, request->region, log, mesh, origin);
    return error_context(error, "%s", path);
}
