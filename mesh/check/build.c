/* The steps from arrays to a mesh: geometry, neighbours, pieces, labels, shape and thin walls. */
#include "mesh/check/build.h"

#include <assert.h>

#include "base/threads.h"
#include "mesh/allocate.h"
#include "mesh/check/faces.h"
#include "mesh/check/geometry.h"
#include "mesh/check/labels.h"
#include "mesh/check/overlaps.h"
#include "mesh/check/pieces.h"
#include "mesh/check/pinches.h"
#include "mesh/check/place.h"
#include "mesh/check/valid.h"
#include "mesh/curved/given_nodes.h"
#include "mesh/cut/thin_walls.h"
#include "mesh/groups.h"

static Error *refuse_clash(const MeshArrays *arrays, const Mesh *mesh, FaceClash clash) {
    int32_t cell = clash.face / (mesh->dim + 1);
    PlaceText place = place_centre_text(mesh, cell, clash.face % (mesh->dim + 1));
    const char *facet = mesh->dim == 2 ? "edge" : "face";
    const char *cause = clash.overlap ? "has two cells on the same side, so they overlap"
                                      : "belongs to more than two cells";
    return place_blame(
        arrays, cell,
        error_input("the mesh is non-manifold: the %s at %s %s. Remove doubled or overlapping "
                    "parts of the geometry (in Gmsh, with BooleanFragments) and mesh it again",
                    facet, place.text, cause));
}

static Error *copy_groups(Pool *pool, const MeshArrays *arrays, Mesh *mesh) {
    Boundary *boundary = &mesh->boundary;
    boundary->group_count = arrays->group_count;
    NEW_ZERO(pool, boundary->groups, arrays->group_count + 1);
    for (int g = 0; g < arrays->group_count; g++) {
        boundary->groups[g].tag = arrays->groups[g].tag;
        REQUIRE_MEMORY(boundary->groups[g].name = pool_format(pool, "%s", arrays->groups[g].name));
    }
    mesh_mark_periodic(mesh, arrays->periodic);
    return NULL;
}

static Error *copy_regions(Pool *pool, const MeshArrays *arrays, Mesh *mesh) {
    if (!arrays->cell_region || arrays->region_count == 0)
        return NULL;
    NEW_COPY(pool, mesh->cell_region, arrays->cell_region, mesh->cell_count);
    TRY(mesh_copy_regions(pool, arrays->regions, arrays->region_count, mesh));
    mesh_count_region_cells(mesh);
    return NULL;
}

/* A mesh on its way from arrays. */
typedef struct {
    const MeshArrays *arrays;
    const Log *log;
    Mesh *mesh;
    int32_t *vertex_of; /* each point, or -1 */
    Buckets faces;
    bool *interface; /* on one side of each face between regions or in a group; NULL if straight */
    bool has_thin_walls;
} Building;

static Error *find_members(Pool *pool, const Building *building, Memberships *members) {
    const MeshArrays *arrays = building->arrays;
    const Mesh *mesh = building->mesh;
    *members = (Memberships){0};
    NEW(pool, members->face, arrays->facet_count);
    NEW(pool, members->group, arrays->facet_count);
#pragma omp parallel for schedule(static) if (threads_parts(arrays->facet_count) > 1)
    for (int32_t facet = 0; facet < arrays->facet_count; facet++) {
        int32_t vertices[3] = {0};
        for (int k = 0; k < mesh->dim; k++)
            vertices[k] = building->vertex_of[arrays->facets[(size_t)facet * mesh->dim + k]];
        members->face[facet] = faces_find(mesh, &building->faces, vertices);
    }

    int32_t stray_group = 0;
    for (int32_t facet = 0; facet < arrays->facet_count; facet++)
        if (members->face[facet] == NO_FACE)
            stray_group = arrays->facet_group[facet];
        else
            memberships_add(members, members->face[facet], arrays->facet_group[facet]);
    if (members->count < arrays->facet_count && !arrays->cut_out)
        log_message(building->log, LOG_WARNING,
                    "%d tagged facets, among them some of \"%s\", bound no cell and are ignored",
                    arrays->facet_count - members->count, arrays->groups[stray_group].name);
    return NULL;
}

static Error *label_boundary(Pool *pool, Building *building) {
    SCRATCH(scratch);
    Mesh *mesh = building->mesh;
    Memberships members;
    TRY(find_members(scratch, building, &members));
    const int32_t tagged = members.count;
    for (int32_t i = 0; i < tagged && building->interface; i++)
        building->interface[members.face[i]] = true;
    TRY(copy_groups(pool, building->arrays, mesh));
    TRY(thin_walls_mark(scratch, building->arrays, &building->faces, mesh, &members));
    building->has_thin_walls = members.count > tagged;
    return labels_assign(pool, mesh, members);
}

static void mark_region_borders(const Mesh *mesh, const int32_t *neighbour, bool *interface) {
    for (int32_t face = 0; face < mesh->cell_count * (mesh->dim + 1); face++) {
        const int32_t cell = face / (mesh->dim + 1), other = neighbour[face];
        interface[face] = other > cell && mesh->cell_region[other] != mesh->cell_region[cell];
    }
}

/* Finds the pieces, and labels each face as 0 on the boundary, or FACE_INTERIOR. */
static Error *connect_cells(Pool *pool, const Building *building) {
    Mesh *mesh = building->mesh;
    const int32_t faces = mesh->cell_count * (mesh->dim + 1);
    FaceClash clash;
    NEW(pool, mesh->face_label, faces);
    int32_t *neighbour = mesh->face_label; /* until the pieces are known */
    TRY(faces_match(mesh, &building->faces, neighbour, &clash));
    if (clash.face != NO_FACE)
        return refuse_clash(building->arrays, mesh, clash);
    NEW(pool, mesh->cell_piece, mesh->cell_count);
    TRY(pieces_number(building->arrays, neighbour, mesh));
    if (building->interface && mesh->cell_region)
        mark_region_borders(mesh, neighbour, building->interface);
#pragma omp parallel for schedule(static) if (threads_parts(faces) > 1)
    for (int32_t face = 0; face < faces; face++)
        mesh->face_label[face] = neighbour[face] < 0 ? 0 : FACE_INTERIOR;
    return NULL;
}

/* A thin wall may shut a part of the domain off. */
static Error *cut_thin_walls(Pool *pool, const Log *log, Mesh *mesh) {
    SCRATCH(scratch);
    Buckets faces;
    int32_t *neighbour;
    TRY(thin_walls_cut(pool, log, mesh));
    TRY(faces_collect(scratch, mesh, &faces));
    TRY(faces_neighbours(scratch, mesh, &faces, &neighbour));
    return pieces_number(NULL, neighbour, mesh);
}

Error *mesh_build(Pool *pool, const MeshArrays *arrays, const Log *log, Mesh *mesh) {
    if (arrays->cell_count < 1 || arrays->cell_count > MESH_CELLS_MAX)
        return error_input("the mesh has %d cells, and must have from 1 to %d", arrays->cell_count,
                           MESH_CELLS_MAX);
    *mesh = (Mesh){.comm = comm_self(), .dim = arrays->dim, .cell_count = arrays->cell_count};
    SCRATCH(scratch);
    Building building = {arrays, log, .mesh = mesh};
    const bool curved = arrays->order > 1;
    NEW(scratch, building.vertex_of, arrays->point_count);
    if (curved)
        NEW_ZERO(scratch, building.interface, (size_t)mesh->cell_count * (mesh->dim + 1));
    TRY(geometry_build(pool, arrays, building.vertex_of, mesh));
    TRY(copy_regions(pool, arrays, mesh));
    TRY(faces_collect(scratch, mesh, &building.faces));
    TRY(connect_cells(pool, &building));
    if (log) {
        TRY(pinches_warn(mesh, log));
        TRY(overlaps_warn(mesh, log));
    }
    TRY(label_boundary(pool, &building));
    if (curved)
        TRY(mesh_curve_through_nodes(pool, arrays, building.vertex_of, building.interface, log,
                                     mesh));
    if (building.has_thin_walls)
        TRY(cut_thin_walls(pool, log, mesh));
    assert(mesh_is_valid(mesh));
    return NULL;
}
