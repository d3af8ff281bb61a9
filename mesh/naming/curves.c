/* Walks along the boundary with the fluid on the left, and starts a face at each corner. */
#include "mesh/naming/curves.h"

#include "mesh/points.h"

enum { NO_FACET = -1, SEVERAL_FACETS = -2 };

typedef struct {
    const Mesh *mesh;
    int32_t *leaving; /* for each vertex, the facet that starts there */
    int32_t *facet_face;
} Walk;

/* Its start for 0, and its end for 1. */
static int32_t facet_vertex(const Mesh *mesh, int32_t facet, int end) {
    return mesh_cell(mesh, facet / 3)[(facet + 1 + end) % 3];
}

static Vec3 facet_along(const Mesh *mesh, int32_t facet) {
    return vec3_minus(mesh_point(mesh, facet_vertex(mesh, facet, 1)),
                      mesh_point(mesh, facet_vertex(mesh, facet, 0)));
}

/* NO_FACET at a corner. */
static int32_t smooth_successor(const Walk *walk, int32_t facet) {
    const Mesh *mesh = walk->mesh;
    int32_t next = walk->leaving[facet_vertex(mesh, facet, 1)];
    bool is_smooth = next >= 0 && vec3_cosine(facet_along(mesh, facet), facet_along(mesh, next)) >=
                                      NAMING_SHARP_COSINE;
    return is_smooth ? next : NO_FACET;
}

static Face follow_face(const Walk *walk, int32_t facet, int number) {
    const Mesh *mesh = walk->mesh;
    Face face = {.tag = number};
    Vec3 chord = {0}, moment = {0};
    for (; facet != NO_FACET && walk->facet_face[facet] == NO_FACE;
         facet = smooth_successor(walk, facet)) {
        Vec3 along = facet_along(mesh, facet),
             start = mesh_point(mesh, facet_vertex(mesh, facet, 0));
        walk->facet_face[facet] = number;
        face.area += vec3_length(along);
        chord = vec3_plus(chord, 1, along);
        moment = vec3_plus(moment, vec3_length(along), vec3_plus(start, 0.5, along));
    }
    face.flat = vec3_length(chord) > NAMING_FLAT_NORMAL * face.area;
    chord = vec3_unit(chord);
    mesh_point_to_user(mesh, (double[3]){moment.x / face.area, moment.y / face.area}, face.centre);
    if (face.flat)
        mesh_vector_to_user(mesh, (double[3]){chord.y, 0 - chord.x}, face.normal);
    return face;
}

/* The faces that begin at a corner come first, as the closed curves may begin anywhere. */
static Error *follow_faces(Pool *pool, const Walk *walk, Naming *naming) {
    SCRATCH(scratch);
    const Mesh *mesh = walk->mesh;
    const int32_t facets = 3 * mesh->cell_count;
    bool *is_successor;
    NEW_ZERO(scratch, is_successor, facets);
    for (int32_t facet = 0; facet < facets; facet++)
        if (mesh->face_label[facet] != FACE_INTERIOR && smooth_successor(walk, facet) != NO_FACET)
            is_successor[smooth_successor(walk, facet)] = true;
    for (int closed = 0; closed < 2; closed++)
        for (int32_t facet = 0; facet < facets; facet++) {
            if (mesh->face_label[facet] == FACE_INTERIOR || walk->facet_face[facet] != NO_FACE ||
                (is_successor[facet] && !closed))
                continue;
            int number = naming->face_count++;
            RESERVE(pool, naming->faces, naming->face_count);
            naming->faces[number] = follow_face(walk, facet, number);
        }
    return NULL;
}

Error *naming_find_curves(Pool *pool, const Mesh *mesh, Naming *naming, int32_t *facet_face) {
    SCRATCH(scratch);
    Walk walk = {.mesh = mesh, .facet_face = facet_face};
    NEW(scratch, walk.leaving, mesh->vertex_count);
    for (int32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        walk.leaving[vertex] = NO_FACET;
    for (int32_t facet = 0; facet < 3 * mesh->cell_count; facet++) {
        int32_t *leaving = &walk.leaving[facet_vertex(mesh, facet, 0)];
        facet_face[facet] = NO_FACE;
        if (mesh->face_label[facet] != FACE_INTERIOR)
            *leaving = *leaving == NO_FACET ? facet : SEVERAL_FACETS;
    }
    TRY(follow_faces(pool, &walk, naming));

    int *place;
    NEW(scratch, place, naming->face_count);
    naming_number_faces(naming->faces, naming->face_count);
    for (int i = 0; i < naming->face_count; i++)
        place[naming->faces[i].tag] = i;
    for (int32_t facet = 0; facet < 3 * mesh->cell_count; facet++)
        if (facet_face[facet] != NO_FACE)
            facet_face[facet] = place[facet_face[facet]];
    return NULL;
}
