#include "support/mesh_facts.h"

#include <stdio.h>
#include <string.h>

#include "mesh/source.h"
#include "support/check.h"

/* From corner `from` of a cell to the corner `steps` after it. Past the last corner of a triangle
 * this is the z axis, so that the formulas of 3D serve. */
static void side(const Mesh *mesh, int32_t cell, int from, int steps, int last, double v[3]) {
    const int32_t *corners = mesh_cell(mesh, cell);
    int n = mesh->dim + 1;
    v[0] = v[1] = 0;
    v[2] = 1;
    for (int k = 0; k < 3 && steps <= last; k++)
        v[k] = k == mesh->dim ? 0
                              : mesh_vertex(mesh, corners[(from + steps) % n])[k] -
                                    mesh_vertex(mesh, corners[from % n])[k];
}

static void spanned_normal(const Mesh *mesh, int32_t cell, int from, int last, double normal[3]) {
    double a[3], b[3];
    side(mesh, cell, from, 1, last, a);
    side(mesh, cell, from, 2, last, b);
    for (int k = 0; k < 3; k++)
        normal[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

double facts_volume(const Mesh *mesh) {
    double volume = 0;
    for (int32_t cell = 0; cell < mesh->cell_count; cell++) {
        double n[3], height[3];
        spanned_normal(mesh, cell, 0, mesh->dim, n);
        side(mesh, cell, 0, 3, mesh->dim, height);
        double det = n[0] * height[0] + n[1] * height[1] + n[2] * height[2];
        assert_true(det > 0);
        volume += det / (mesh->dim == 2 ? 2 : 6);
    }
    return volume;
}

const Group *facts_group(const Mesh *mesh, const char *name) {
    int group = mesh_find_group(mesh, name);
    if (group < 0)
        fail_msg("there is no group \"%s\"", name);
    return &mesh->boundary.groups[group];
}

double facts_area(const Mesh *mesh, const char *group) {
    const Boundary *boundary = &mesh->boundary;
    const Group *wanted = facts_group(mesh, group);
    int corners = mesh->dim + 1;
    double area = 0;
    int64_t facets = 0;
    for (int32_t face = 0; face < mesh->cell_count * corners; face++) {
        int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR)
            continue;
        for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++) {
            if (&boundary->groups[boundary->label_groups[i]] != wanted)
                continue;
            double n[3];
            spanned_normal(mesh, face / corners, face % corners + 1, mesh->dim - 1, n);
            area += hypot(hypot(n[0], n[1]), n[2]) / (mesh->dim - 1);
            facets++;
        }
    }
    assert_int_equal(facets, wanted->facets);
    return area;
}

static void keep_warning(void *context, LogKind kind, const char *text) {
    Warnings *warnings = context;
    size_t used = strlen(warnings->text);
    if (kind == LOG_WARNING)
        snprintf(warnings->text + used, sizeof warnings->text - used, "%s\n", text);
}

const Log *warnings_start(Warnings *warnings) {
    warnings->log = (Log){.message = keep_warning, .context = warnings};
    warnings->text[0] = '\0';
    return &warnings->log;
}
