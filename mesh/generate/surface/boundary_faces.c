#include "mesh/generate/surface/boundary_faces.h"

#include <string.h>

#include "mesh/check/labels.h"
#include "mesh/generate/surface/outward.h"
#include "mesh/generate/surface/steps.h"

static bool is_all_untagged(const Boundary *boundary) {
    return boundary->group_count == 1 && strcmp(boundary->groups[0].name, GROUP_UNTAGGED) == 0;
}

/* The triangles come in the order of the cells' faces. */
static Error *copy_boundary(Pool *pool, const Mesh *mesh, Surface *s) {
    int32_t *vertex_of;
    *s = (Surface){.part_count = 1};
    NEW(pool, vertex_of, mesh->vertex_count);
    NEW(pool, s->vertices, mesh->vertex_count);
    NEW(pool, s->triangles, mesh->boundary.groups[0].facets);
    memset(vertex_of, -1, mesh->vertex_count * sizeof *vertex_of);
    for (int32_t face = 0; face < 4 * mesh->cell_count; face++) {
        if (mesh->face_label[face] == FACE_INTERIOR)
            continue;
        int32_t first = 3 * s->triangle_count++;
        s->triangles[first / 3] = (SurfaceTriangle){.face = NO_FACE};
        for (int k = 0; k < 3; k++) {
            int32_t vertex = mesh_cell(mesh, face / 4)[OUTWARD_CORNERS[face % 4][k]];
            if (vertex_of[vertex] < 0)
                s->vertices[vertex_of[vertex] = s->vertex_count++] =
                    (SurfaceVertex){.point = vec3_at(mesh->coordinates, vertex)};
            s->triangles[first / 3].corner[k] = vertex_of[vertex];
        }
        Vec3 normal = surface_normal(s, first);
        s->area += vec3_length(normal);
        s->volume += vec3_dot(normal, vec3_minus(surface_tail(s, first), s->vertices[0].point)) / 3;
    }
    return NULL;
}

static Error *make_groups(Pool *pool, const Surface *s, const Naming *naming, Mesh *mesh) {
    Boundary *boundary = &mesh->boundary;
    boundary->group_count = naming->face_count;
    NEW(pool, boundary->groups, naming->face_count + 1);
    for (int i = 0; i < naming->face_count; i++)
        boundary->groups[i] = (Group){.name = naming->faces[i].name, .tag = GROUP_NO_TAG};
    SCRATCH(scratch);
    Memberships members = {0};
    NEW(scratch, members.face, s->triangle_count);
    NEW(scratch, members.group, s->triangle_count);
    for (int32_t face = 0; face < 4 * mesh->cell_count; face++)
        if (mesh->face_label[face] != FACE_INTERIOR)
            memberships_add(&members, face, s->triangles[members.count].face);
    return labels_assign(pool, mesh, members);
}

Error *surface_name_boundary(Pool *pool, Mesh *mesh, Naming *naming) {
    if (mesh->dim != 3 || !is_all_untagged(&mesh->boundary))
        return NULL;
    SCRATCH(scratch);
    Surface surface;
    TRY(copy_boundary(scratch, mesh, &surface));
    Error *error = surface_connect(&surface);
    if (error && error->kind == ERROR_INPUT) {
        error_free(error);
        return NULL;
    }
    TRY(error);
    surface_find_texture(&surface);
    TRY(surface_find_creases(&surface));
    *naming = (Naming){.rest_is_untagged = true};
    TRY(surface_find_faces(pool, &surface, 0, naming));
    return make_groups(pool, &surface, naming, mesh);
}
