#include "mesh/read/msh/msh.h"

#include "mesh/read/elements/convert.h"
#include "mesh/read/msh/file.h"

static Error *check_cells(const MshFile *file, const Log *log) {
    const ElementList *lists = file->elements.lists;
    if (lists[3].count || (lists[2].count && !file->has_volumes))
        return msh_check_whole(file, &lists[lists[3].count ? 3 : 2], log);
    return error_input("the mesh has %s but no cells. Once a model has physical groups, Gmsh saves "
                       "only their elements: add a Physical %s for the fluid, and mesh with "
                       "gmsh -%d",
                       lists[1].count || lists[2].count ? "boundaries" : "nodes",
                       file->has_volumes ? "Volume" : "Surface", file->has_volumes ? 3 : 2);
}

static const char *format_name(int version, bool binary) {
    static const char *const NAMES[][2] = {{"MSH 2.0 ASCII", "MSH 2.0 binary"},
                                           {"MSH 2.1 ASCII", "MSH 2.1 binary"},
                                           {"MSH 2.2 ASCII", "MSH 2.2 binary"},
                                           {"MSH 4.0 ASCII", "MSH 4.0 binary"},
                                           {"MSH 4.1 ASCII", "MSH 4.1 binary"}};
    return NAMES[version % 10 + (version >= 40 ? 3 : 0)][binary];
}

static Error *read_sections(MshFile *file, Text text) {
    TRY(text_decode_wide(file->elements.pool, &text));
    TRY(msh_find_sections(file, text));
    TRY(msh_read_names(file));
    TRY(msh_read_entities(file));
    TRY(msh_read_nodes(file));
    TRY(msh_read_elements(file));
    msh_restore_groups(file);
    return NULL;
}

Error *msh_parse(Text text, bool generated, const Log *log, Elements *elements) {
    MshFile file = {.elements = {.pool = elements->pool, .scanner = {.nameless = generated}}};
    TRY(read_sections(&file, text));
    Error *error = check_cells(&file, log);
    *elements = file.elements;
    if (error)
        return scanner_locate(&elements->scanner, file.sections[SECTION_ELEMENTS].begin, error);
    elements->format = format_name(file.version, elements->scanner.binary);
    elements->repeats_cells = file.version < 40;
    elements->is_periodic = !generated && file.sections[SECTION_PERIODIC].begin;
    if (file.version < 40 && elements->name_count && !elements->tag_count)
        log_message(log, LOG_WARNING,
                    "the file names groups but puts no element in any: version 2 loses them under "
                    "Mesh.SaveAll, so save without that, or as version 4.1");
    return NULL;
}

Error *msh_to_mesh(Pool *pool, Text text, bool generated, const MeshRequest *request,
                   const Log *log, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Elements elements = {.pool = scratch};
    TRY(msh_parse(text, generated, log, &elements));
    return elements_to_mesh(pool, &elements, request, log, mesh, origin);
}
