#include "mesh/read/msh/msh.h"

#include <inttypes.h>

#include "mesh/read/msh/file.h"

static Error *find_dimension(const MshFile *file, int *dim) {
    *dim = file->simplices[3].count ? 3 : 2;
    if (file->simplices[*dim].count && (*dim == 3 || !file->has_volumes))
        return NULL;
    return error_input("the mesh has %s but no cells. Once a model has physical groups, Gmsh saves "
                       "only their elements: add a Physical %s for the fluid, and mesh with "
                       "gmsh -%d",
                       file->simplices[1].count || file->simplices[2].count ? "boundaries"
                                                                            : "nodes",
                       file->has_volumes ? "Volume" : "Surface", file->has_volumes ? 3 : 2);
}

static void warn_of_changes(const MshFile *file, const Simplices *cells, const Log *log) {
    if (cells->quadrilaterals)
        log_message(log, LOG_WARNING, "%" PRId64 " quadrilaterals are split into triangles",
                    cells->quadrilaterals);
    if (cells->curved)
        log_message(log, LOG_WARNING,
                    "%" PRId64 " cells of second or higher order are read by their corners, so "
                    "curved boundaries become straight between them",
                    cells->curved);
    if (file->version < 40 && file->name_count && !file->physical_count)
        log_message(log, LOG_WARNING,
                    "the file names groups but puts no element in any: version 2 loses them under "
                    "Mesh.SaveAll, so save without that, or as version 4.1");
    if (file->sections[SECTION_PERIODIC].begin)
        log_message(log, LOG_WARNING,
                    "the mesh's periodicity is ignored: those boundaries take conditions like any "
                    "other");
}

static Error *locate_cell(const void *source, int32_t cell, Error *error) {
    const MshFile *file = source;
    const Simplices *cells = &file->simplices[file->simplices[3].count ? 3 : 2];
    return scanner_locate(&file->format, cells->place[cell], error);
}

static Error *read_sections(MshFile *file, Text text) {
    TRY(text_decode_wide(file->pool, &text));
    TRY(msh_find_sections(file, text));
    TRY(msh_read_names(file));
    TRY(msh_read_entities(file));
    TRY(msh_read_nodes(file));
    TRY(msh_read_elements(file));
    msh_restore_groups(file);
    return NULL;
}

Error *msh_read(Pool *pool, Text text, bool generated, const char *region, const Log *log,
                Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    MshFile file = {.pool = scratch, .format = {.nameless = generated}};
    TRY(read_sections(&file, text));
    REQUIRE_MEMORY(origin->format = pool_format(pool, "MSH %.1f %s", file.version / 10.0,
                                                file.format.binary ? "binary" : "ASCII"));

    MeshArrays arrays = {.point_count = file.nodes.count,
                         .points = file.nodes.points,
                         .locate = locate_cell,
                         .source = &file};
    Error *error = find_dimension(&file, &arrays.dim);
    const Simplices *cells = &file.simplices[arrays.dim];
    error = error ? error : msh_check_whole(&file, cells, log);
    if (error)
        return scanner_locate(&file.format, file.sections[SECTION_ELEMENTS].begin, error);
    TRY(msh_choose_cells(pool, &file, region, &arrays, origin));
    TRY(msh_list_facets(&file, &arrays));
    TRY(mesh_build(pool, &arrays, log, mesh));

    warn_of_changes(&file, cells, log);
    if (!region && origin->region_count > 1)
        log_message(log, LOG_NOTE, "all %d cell regions are taken as fluid; --region chooses one",
                    origin->region_count);
    return NULL;
}
