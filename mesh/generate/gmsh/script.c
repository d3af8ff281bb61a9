/* Loads a .geo script as a model. */
#include "mesh/generate/gmsh/script.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "mesh/generate/gmsh/meshing.h"

static bool has_entity_of_type(Gmsh *gmsh, int dim, const char *type) {
    Entities all = gmsh_entities(gmsh, dim);
    for (size_t i = 0; i < all.count; i++)
        if (gmsh_is_type(gmsh, all.items[i], type))
            return true;
    return false;
}

/* Partitions would outlive their mesh. Gmsh removes them with every group that has a _ in its
 * name, as its own "_part{...}" do, so the user's groups go without their names meanwhile. */
static void unpartition(Gmsh *gmsh) {
    gmsh_set(gmsh, "Mesh.NbPartitions", 0);
    if (!has_entity_of_type(gmsh, ANY_DIM, "Partition"))
        return;
    Physicals groups = gmsh_physicals(gmsh, ANY_DIM);
    Physical *end = groups.items;
    for (size_t i = 0; i < groups.count; i++)
        if (strchr(groups.items[i].name, '_') && !text_after_prefix(groups.items[i].name, "_part{"))
            *end++ = groups.items[i];
    for (const Physical *group = groups.items; group < end; group++)
        GMSH(gmsh, ModelRemovePhysicalName, group->name);
    GMSH(gmsh, ModelMeshUnpartition);
    for (const Physical *group = groups.items; group < end; group++)
        GMSH(gmsh, ModelSetPhysicalName, group->dim, group->tag, group->name);
}

/* By Merge, or by a Mesh command, which leaves out whatever is defined after it. */
static bool is_all_meshed(Gmsh *gmsh, int dim) {
    Entities all = gmsh_entities(gmsh, dim);
    for (size_t i = 0; i < all.count; i++)
        if (!gmsh_is_meshed(gmsh, all.items[i]))
            return false;
    return true;
}

/* Gmsh leaves merged cells alone until it is given their boundary and a geometry for them. */
static void release_merged_cells(Gmsh *gmsh, int dim) {
    Entities all = gmsh_entities(gmsh, dim), merged = {0};
    for (size_t i = 0; i < all.count; i++)
        if (gmsh_is_type(gmsh, all.items[i], "Discrete") && gmsh_is_meshed(gmsh, all.items[i]))
            entities_add(&merged, all.items[i]);
    if (merged.count == 0)
        return;
    const bool simply_connected = false, export_discrete = false;
    GMSH(gmsh, ModelMeshCreateTopology, simply_connected, export_discrete);
    GMSH(gmsh, ModelMeshCreateGeometry, ENTITIES_IN(merged));
}

/* 0 if it is not known. Straight cells do without, and so keep the meshes of version 0.1.0. */
static double measure_of(Gmsh *gmsh, const Model *model) {
    if (model->request->straight || model->request->dofs == 0 || !gmsh_is_all_open_cascade(gmsh))
        return 0;
    Entities all = gmsh_entities(gmsh, model->dim);
    double measure = 0;
    for (size_t i = 0; i < all.count; i++)
        measure += gmsh_measure(gmsh, all.items[i]);
    return measure;
}

static void load_script(Gmsh *gmsh, const void *script, Model *model) {
    gmsh_script(gmsh, "%s", (const char *)script);
    gmsh_script(gmsh, "General.NumThreads = 1; Mesh.MaxNumThreads1D = 1; Mesh.MaxNumThreads2D = 1;"
                      "Mesh.MaxNumThreads3D = 1; Mesh.ElementOrder = 1;");
    unpartition(gmsh);
    model->dim = gmsh_entities(gmsh, 3).count ? 3 : 2;
    if (gmsh_entities(gmsh, model->dim).count == 0)
        gmsh_refuse("the script defines no surface and no volume; add a Plane Surface or a Volume");
    gmsh_set(gmsh, "Mesh.SaveAll", gmsh_physicals(gmsh, model->dim).count == 0);
    model->measure = measure_of(gmsh, model);
    if (model->request->dofs > 0)
        release_merged_cells(gmsh, model->dim);
    else
        model->keeps_mesh = is_all_meshed(gmsh, model->dim);
}

Error *gmsh_mesh_script(Pool *pool, const char *script, const MeshRequest *request, const Log *log,
                        Mesh *mesh, MeshOrigin *origin) {
    return gmsh_mesh_model(pool, load_script, script, request, log, mesh, origin);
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

/* Gmsh knows no byte-order mark, UTF-16 or gzip. It gets such a script decoded, and so out of its
 * folder. */
Error *gmsh_mesh_script_file(Pool *pool, const char *path, Text text, const MeshRequest *request,
                             const Log *log, Mesh *mesh, MeshOrigin *origin) {
    SCRATCH(scratch);
    Text decoded = text;
    TRY(text_decode_wide(scratch, &decoded));
    const char *script = decoded.bytes;
    if (path && script == text.bytes)
        TRY(include_script(scratch, path, &script));
    else if (strstr(script, "Include") || strstr(script, "Merge") || strstr(script, "FromFile"))
        return error_input("a script that reads other files must have no byte-order mark and must "
                           "not be packed: save it as plain UTF-8");
    return gmsh_mesh_script(pool, script, request, log, mesh, origin);
}
