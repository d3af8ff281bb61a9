/* Writes a geometry, meshes it, and does the refinements that the mesher leaves to its caller. */
#include "support/meshed_file.h"

#include <dlfcn.h>
#include <stdio.h>

#include "mesh/refine/uniform.h"

void preload_gmsh(void) {
    dlopen("libgmsh.so", RTLD_LAZY);
}

const char *write_text(const char *path, const char *format, ...) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(file, format, arguments);
    va_end(arguments);
    assert_int_equal(fclose(file), 0);
    return path;
}

Error *mesh_file(Pool *pool, const char *path, MeshRequest request, Meshed *meshed) {
    const Log *log = warnings_start(&meshed->warnings);
    TRY(mesh_load(pool, path, &request, log, &meshed->mesh, &meshed->origin));
    for (int i = 0; i < meshed->origin.refinements; i++) {
        const Mesh coarse = meshed->mesh;
        TRY(mesh_refine(pool, &coarse, log, &meshed->mesh));
    }
    return NULL;
}

double taylor_hood_unknowns(const Mesh *mesh) {
    double vertices = mesh->vertex_count, edges = vertices + mesh->cell_count;
    for (int32_t face = 0; face < 4 * mesh->cell_count && mesh->dim == 3; face++)
        edges += mesh->face_label[face] == FACE_INTERIOR ? 0 : 0.5;
    return mesh->dim * (vertices + edges) + vertices;
}
