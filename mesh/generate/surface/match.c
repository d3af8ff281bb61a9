/* Finds the mesh's vertices in the surface by their coordinates, and its facets by those. */
#include "mesh/generate/surface/match.h"

#include "mesh/generate/surface/equals.h"
#include "mesh/generate/surface/places.h"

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

int32_t surface_side_between(const Surface *s, int32_t from, int32_t to) {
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
        int32_t side = surface_side_between(match->surface, corner[way], corner[!way]);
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
