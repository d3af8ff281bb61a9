/* In 3D the boundary is taken for a surface, and divided as a file's would be. */
#include "mesh/generate/surface/boundary_faces.h"

#include <string.h>

#include "mesh/check/labels.h"
#include "mesh/generate/surface/outward.h"
#include "mesh/generate/surface/steps.h"
#include "mesh/groups.h"
#include "mesh/naming/curves.h"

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

/* Finds none if the boundary touches itself. */
static Error *find_faces(Pool *pool, const Mesh *mesh, Naming *naming, int32_t *facet_face) {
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
    TRY(surface_find_faces(pool, &surface, 0, naming));
    for (int32_t facet = 0, t = 0; facet < 4 * mesh->cell_count; facet++)
        if (mesh->face_label[facet] != FACE_INTERIOR)
            facet_face[facet] = surface.triangles[t++].face;
    return NULL;
}

static Error *make_groups(Pool *pool, const Naming *naming, const int32_t *facet_face, Mesh *mesh) {
    SCRATCH(scratch);
    Boundary *boundary = &mesh->boundary;
    Memberships members = {0};
    NEW(scratch, members.face, boundary->groups[0].facets);
    NEW(scratch, members.group, boundary->groups[0].facets);
    for (int32_t facet = 0; facet < (mesh->dim + 1) * mesh->cell_count; facet++)
        if (mesh->face_label[facet] != FACE_INTERIOR)
            memberships_add(&members, facet, facet_face[facet]);
    boundary->group_count = naming->face_count;
    NEW(pool, boundary->groups, naming->face_count + 1);
    for (int i = 0; i < naming->face_count; i++)
        boundary->groups[i] = (Group){.name = naming->faces[i].name, .tag = group_tag_of_face(i)};
    return labels_assign(pool, mesh, members);
}

Error *surface_name_boundary(Pool *pool, Mesh *mesh, Naming *naming) {
    if (!is_all_untagged(&mesh->boundary))
        return NULL;
    SCRATCH(scratch);
    int32_t *facet_face;
    NEW(scratch, facet_face, (size_t)(mesh->dim + 1) * mesh->cell_count);
    *naming = (Naming){.rest_is_untagged = true};
    TRY(mesh->dim == 2 ? naming_find_curves(pool, mesh, naming, facet_face)
                       : find_faces(pool, mesh, naming, facet_face));
    return naming->face_count > 0 ? make_groups(pool, naming, facet_face, mesh) : NULL;
}
