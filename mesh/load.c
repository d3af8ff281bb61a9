/* Chooses a reader by the ending of a file's name, and never by what the file holds: only a file
 * that the user calls .geo is run as a script. */
#include <string.h>

#include "mesh/generate/gmsh/cad.h"
#include "mesh/generate/gmsh/script.h"
#include "mesh/generate/surface/boundary_faces.h"
#include "mesh/generate/surface/mesher.h"
#include "mesh/read/formats.h"
#include "mesh/read/msh/msh.h"
#include "mesh/read/stl.h"

typedef struct Format Format;

/* A file on its way to a mesh. */
typedef struct {
    const char *path;
    const Format *format;
    Text text; /* unpacked */
    bool was_packed;
    const MeshRequest *request;
    const Log *log;
} Input;

typedef Error *Loader(Pool *pool, const Input *input, Mesh *mesh, MeshOrigin *origin);

/* What a file of some format holds. */
typedef enum { ALWAYS_MESH, USUALLY_MESH, GEOMETRY } Content;

struct Format {
    const char *ending;
    Content content;
    CadFormat cad; /* for load_cad */
    Loader *load;
    ElementParser *parse; /* for load_elements */
};

static Error *load_script(Pool *pool, const Input *input, Mesh *mesh, MeshOrigin *origin) {
    origin->format = "Gmsh script";
    TRY(gmsh_mesh_script_file(pool, input->was_packed ? NULL : input->path, input->text,
                              input->request, input->log, mesh, origin));
    return surface_name_boundary(pool, mesh, &origin->naming);
}

static Error *load_cad(Pool *pool, const Input *input, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Text text = input->text;
    TRY(text_decode_wide(scratch, &text));
    return gmsh_mesh_cad(pool, text, input->format->cad, input->request, input->log, mesh, origin);
}

static Error *fill_surface(Pool *pool, const Input *input, const Soup *soup, Mesh *mesh,
                           MeshOrigin *origin) {
    if (input->request->region)
        return error_input("a surface has no regions: leave out --region");
    return surface_mesh_soup(pool, soup, input->request, input->log, mesh, origin);
}

static Error *load_stl(Pool *pool, const Input *input, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Soup soup;
    TRY(stl_read(scratch, input->text, input->log, &soup, &origin->format));
    return fill_surface(pool, input, &soup, mesh, origin);
}

static Error *take_cells(Pool *pool, const Input *input, Elements *elements, Mesh *mesh,
                         MeshOrigin *origin) {
    origin->ready_made = true;
    if (input->request->dofs > 0)
        return error_input("the file holds a finished mesh, whose size --dofs cannot change: leave "
                           "it out, or use --refine");
    TRY(elements_to_mesh(pool, elements, input->request, input->log, mesh, origin));
    return surface_name_boundary(pool, mesh, &origin->naming);
}

static Error *load_elements(Pool *pool, const Input *input, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Elements elements = {.pool = scratch};
    TRY(input->format->parse(input->text, input->log, &elements));
    if (!elements_are_surface(&elements))
        return take_cells(pool, input, &elements, mesh, origin);
    Soup soup;
    origin->format = elements.format;
    TRY(elements_to_soup(scratch, &elements, &soup));
    return fill_surface(pool, input, &soup, mesh, origin);
}

static Error *load_msh(Pool *pool, const Input *input, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Elements elements = {.pool = scratch};
    TRY(foreign_refuse(input->path, input->text));
    TRY(msh_parse(input->text, false, input->log, &elements));
    return take_cells(pool, input, &elements, mesh, origin);
}

/* A Gmsh mesh may have any ending that is not listed. */
static const Format MSH = {".msh", ALWAYS_MESH, .load = load_msh};

static const Format FORMATS[] = {
    {".geo", GEOMETRY, .load = load_script},
    {".step", GEOMETRY, .load = load_cad, .cad = CAD_STEP},
    {".stp", GEOMETRY, .load = load_cad, .cad = CAD_STEP},
    {".iges", GEOMETRY, .load = load_cad, .cad = CAD_IGES},
    {".igs", GEOMETRY, .load = load_cad, .cad = CAD_IGES},
    {".brep", GEOMETRY, .load = load_cad, .cad = CAD_BREP},
    {".brp", GEOMETRY, .load = load_cad, .cad = CAD_BREP},
    {".stl", GEOMETRY, .load = load_stl},
    {".vtp", GEOMETRY, .load = load_elements, .parse = vtk_parse},
    {".vtu", USUALLY_MESH, .load = load_elements, .parse = vtk_parse},
    {".unv", USUALLY_MESH, .load = load_elements, .parse = unv_parse},
    {".mesh", USUALLY_MESH, .load = load_elements, .parse = medit_parse},
    {".meshb", USUALLY_MESH, .load = load_elements, .parse = medit_parse},
};

static const Format *format_of(const char *path) {
    for (int i = 0; i < LENGTH(FORMATS); i++)
        if (file_has_format(path, FORMATS[i].ending))
            return &FORMATS[i];
    return &MSH;
}

bool mesh_is_ready_made(const char *path) {
    return format_of(path)->content != GEOMETRY;
}

bool mesh_may_be_geometry(const char *path) {
    return format_of(path)->content != ALWAYS_MESH;
}

/* One exception to the rule of endings: a Gmsh mesh that is called .mesh, say, is read as one. */
static bool opens_as_msh(Text text) {
    return text_after_prefix(text.bytes + strspn(text.bytes, "\xef\xbb\xbf \t\r\n"), "$MeshFormat");
}

static Error *load_text(Pool *pool, Input input, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    const char *bytes_on_disk = input.text.bytes;
    TRY(gzip_unpack(scratch, &input.text));
    input.was_packed = input.text.bytes != bytes_on_disk;
    input.format = format_of(input.path);
    if (input.format->load != load_script && opens_as_msh(input.text))
        input.format = &MSH;
    return input.format->load(pool, &input, mesh, origin);
}

Error *mesh_load(Pool *pool, const char *path, const MeshRequest *request, const Log *log,
                 Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Input input = {.path = path, .request = request, .log = log};
    *origin = (MeshOrigin){0};
    TRY(text_read_file(scratch, path, &input.text));
    return error_context(load_text(pool, input, mesh, origin), "%s", path);
}
