/* Finds the mesh's vertices in the surface by their coordinates, and its facets by those. */
#include "mesh/generate/surface/match.h"

#include "base/text.h"
#include "mesh/check/labels.h"
#include "mesh/curved/project.h"
#include "mesh/generate/surface/equals.h"
#include "mesh/generate/surface/places.h"
#include "mesh/groups.h"

/* Gmsh hands the coordinates back to the last bit, but for the sign of a zero. */
static Error *match_vertices(const Surface *s, const Mesh *mesh, int32_t *vertex) {
    SCRATCH(scratch);
    int32_t count = s->vertex_count + mesh->vertex_count, *first;
    Vec3 *points;
    NEW(scratch, points, count);
    NEW(scratch, first, count);
    for (int32_t i = 0; i < count; i++) {
        Vec3 point = i < s->vertex_count ? s->vertices[i].point
                                         : vec3_at(mesh->coordinates, i - s->vertex_count);
        points[i] = vec3_plus((Vec3){0}, 1, point);
    }
    TRY(find_equal_keys(points, sizeof *points, count, first));
    for (int32_t i = s->vertex_count; i < count; i++)
        vertex[i - s->vertex_count] = first[i] < s->vertex_count ? first[i] : -1;
    return NULL;
}

static int32_t side_between(const Surface *s, int32_t from, int32_t to) {
    FOR_EACH_SPOKE (side, s, from < 0 ? NO_SIDE : s->vertices[from].side)
        if (surface_to(s, side) == to)
            return side;
    return NO_SIDE;
}

static int32_t triangle_of_face(const SurfaceMatch *match, const Mesh *mesh, int32_t face) {
    int32_t corner[3];
    for (int k = 0; k < 3; k++)
        corner[k] = match->vertex[mesh_cell(mesh, face / 4)[(face + 1 + k) % 4]];
    for (int way = 0; way < 2; way++) {
        int32_t side = side_between(match->surface, corner[way], corner[!way]);
        if (side != NO_SIDE && surface_from(match->surface, side_previous(side)) == corner[2])
            return side / 3;
    }
    return -1;
}

Error *surface_match(Pool *pool, const Surface *s, const Mesh *mesh, SurfaceMatch *match) {
    SCRATCH(scratch);
    bool *met;
    match->surface = s;
    NEW_ZERO(scratch, met, s->triangle_count);
    NEW(pool, match->vertex, mesh->vertex_count);
    NEW(pool, match->triangle, (size_t)4 * mesh->cell_count);
    TRY(match_vertices(s, mesh, match->vertex));
    for (int32_t face = 0; face < 4 * mesh->cell_count; face++) {
        bool inside = mesh->face_label[face] == FACE_INTERIOR;
        match->triangle[face] = inside ? -1 : triangle_of_face(match, mesh, face);
        if (match->triangle[face] >= 0)
            met[match->triangle[face]] = true;
        else if (!inside)
            return error_input("Gmsh changed the surface at %s",
                               place_centre_text(mesh, face / 4, face % 4).text);
    }
    for (int32_t t = 0; t < s->triangle_count; t++)
        if (!met[t])
            return error_input("Gmsh left out the surface at %s",
                               surface_place(surface_centre(s, 3 * t)).text);
    return NULL;
}

/* The solids of an open surface are its wall, unless one has that name or says that it is open. */
static bool is_in_common_wall(const Surface *s, int part) {
    static const char *const OPEN[] = {"inlet", "inflow", "outlet", "outflow"};
    for (int i = 0; i < LENGTH(OPEN); i++)
        if (text_starts_ignoring_case(s->part_names[part], OPEN[i]))
            return false;
    return true;
}

static bool needs_common_wall(const Surface *s) {
    for (int part = s->cap_count; part < s->part_count; part++)
        if (text_equal_ignoring_case(s->part_names[part], GROUP_WALL))
            return false;
    return s->cap_count > 0;
}

/* A part's tag is its place in the list, unless the parts are known by numbers of their own. */
static int tag_of_part(const Surface *s, int part) {
    int tag;
    if (text_to_int(s->part_names[part], &tag) && tag >= 0)
        return tag;
    return text_to_int(s->part_names[s->part_count - 1], &tag) ? GROUP_NO_TAG : part + 1;
}

static Error *add_group(Pool *pool, Boundary *boundary, const char *name, int tag) {
    Group *group = &boundary->groups[boundary->group_count++];
    *group = (Group){.name = pool_format(pool, "%s", name), .tag = tag};
    REQUIRE_MEMORY(group->name);
    return NULL;
}

static Error *list_groups(Pool *pool, const Surface *s, const Naming *naming, Boundary *boundary) {
    boundary->group_count = 0;
    NEW(pool, boundary->groups, s->part_count + naming->face_count + 2);
    for (int part = 0; part < s->part_count; part++)
        TRY(add_group(pool, boundary, s->part_names[part], tag_of_part(s, part)));
    if (needs_common_wall(s))
        TRY(add_group(pool, boundary, GROUP_WALL, GROUP_NO_TAG));
    for (int face = 0; face < naming->face_count; face++)
        TRY(add_group(pool, boundary, naming->faces[face].name, group_tag_of_face(face)));
    return NULL;
}

Error *surface_label_mesh(Pool *pool, const SurfaceMatch *match, const Naming *naming, Mesh *mesh) {
    const Surface *s = match->surface;
    TRY(list_groups(pool, s, naming, &mesh->boundary));
    int first_face = mesh->boundary.group_count - naming->face_count;
    SCRATCH(scratch);
    Memberships members = {0};
    NEW(scratch, members.face, (size_t)2 * s->triangle_count);
    NEW(scratch, members.group, (size_t)2 * s->triangle_count);
    for (int32_t face = 0; face < 4 * mesh->cell_count; face++) {
        if (match->triangle[face] < 0)
            continue;
        const SurfaceTriangle *triangle = &s->triangles[match->triangle[face]];
        mesh->face_label[face] = 0;
        memberships_add(&members, face, triangle->part);
        if (naming->face_count > 0 && triangle->face != NO_FACE)
            memberships_add(&members, face, first_face + triangle->face);
        else if (first_face > s->part_count && is_in_common_wall(s, triangle->part))
            memberships_add(&members, face, s->part_count);
    }
    return labels_assign(pool, mesh, members);
}

typedef struct {
    const SurfaceMatch *match;
    const Vec3 *offsets;
} Curves;

/* A quadratic triangle is the blend of its edges, so only those need moving. */
static void project_by_offsets(void *context, const Mesh *mesh, const BoundaryPart *part,
                               double point[3]) {
    (void)mesh;
    const Curves *curves = context;
    const Surface *s = curves->match->surface;
    const int32_t *vertex = curves->match->vertex;
    if (part->corners != 2)
        return;
    int32_t side = side_between(s, vertex[part->vertex[0]], vertex[part->vertex[1]]);
    Vec3 tail = surface_tail(s, side), along = surface_along(s, side), x = vec3_at(point, 0);
    double t = vec3_dot(vec3_minus(x, tail), along) / vec3_dot(along, along);
    vec3_store(point, 0, vec3_plus(x, 4 * t * (1 - t), curves->offsets[side]));
}

static void project_by_formula(void *context, const Mesh *mesh, const BoundaryPart *part,
                               double point[3]) {
    (void)mesh;
    const SurfaceMatch *match = ((const Curves *)context)->match;
    const Surface *s = match->surface;
    if (s->triangles[match->triangle[part->face[0]]].part >= s->cap_count ||
        s->triangles[match->triangle[part->face[1]]].part >= s->cap_count)
        vec3_store(point, 0, s->snap(vec3_at(point, 0)));
}

Error *surface_curve_mesh(Pool *pool, const SurfaceMatch *match, const Vec3 *offsets,
                          const Log *log, Mesh *mesh) {
    return mesh_curve_onto(pool, mesh, offsets ? project_by_offsets : project_by_formula,
                           &(Curves){match, offsets}, (GroupNames){0}, log);
}
