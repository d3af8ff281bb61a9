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

double worst_cell_quality(const Mesh *mesh) {
    double worst = 1;
    for (int32_t c = 0; c < mesh->cell_count && mesh->dim == 3; c++) {
        Vec3 x[4];
        double squares = 0;
        for (int k = 0; k < 4; k++) {
            x[k] = vec3_at(mesh->coordinates, mesh_cell(mesh, c)[k]);
            for (int j = 0; j < k; j++)
                squares += pow(vec3_distance(x[j], x[k]), 2);
        }
        double volume = vec3_dot(triangle_normal(x[0], x[1], x[2]), vec3_minus(x[3], x[0])) / 3;
        worst = fmin(worst, 6 * sqrt(2) * volume / pow(squares / 6, 1.5));
    }
    return worst;
}
