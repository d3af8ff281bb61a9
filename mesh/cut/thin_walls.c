/* Marks thin walls, and cuts a mesh open along them. */
#include "mesh/cut/thin_walls.h"

#include <assert.h>

#include "mesh/cell.h"
#include "mesh/curved/walls.h"
#include "mesh/cut/fans.h"
#include "mesh/cut/halve.h"
#include "mesh/groups.h"

/* Lists the members that lie inside the domain and in a thin wall's group. */
static Error *list_wall_faces(Pool *pool, const MeshArrays *arrays, const Mesh *mesh,
                              const Memberships *members, int32_t **faces, int32_t *count) {
    bool *is_wall;
    NEW_ZERO(pool, is_wall, mesh->boundary.group_count);
    for (int i = 0; i < arrays->thin_walls.count; i++) {
        const int group = mesh_find_group(mesh, arrays->thin_walls.names[i]);
        if (group >= 0)
            is_wall[group] = true;
    }
    NEW(pool, *faces, members->count);
    *count = 0;
    for (int32_t i = 0; i < members->count; i++)
        if (is_wall[members->group[i]] && mesh->face_label[members->face[i]] == FACE_INTERIOR)
            (*faces)[(*count)++] = members->face[i];
    return NULL;
}

Error *thin_walls_mark(Pool *pool, const MeshArrays *arrays, const Buckets *faces, Mesh *mesh,
                       Memberships *members) {
    SCRATCH(scratch);
    int32_t *walls, count, *neighbour;
    TRY(list_wall_faces(scratch, arrays, mesh, members, &walls, &count));
    if (count == 0)
        return NULL;
    TRY(faces_neighbours(scratch, mesh, faces, &neighbour));
    for (int32_t w = 0; w < count; w++)
        mesh->face_label[walls[w]] = mesh->face_label[faces_across(mesh, neighbour, walls[w])] = 0;

    const int32_t near_count = members->count;
    RESERVE(pool, members->face, 2 * (size_t)near_count);
    RESERVE(pool, members->group, 2 * (size_t)near_count);
    for (int32_t i = 0; i < near_count; i++) {
        const int32_t face = members->face[i];
        if (mesh->face_label[face] != FACE_INTERIOR && neighbour[face] >= 0)
            memberships_add(members, faces_across(mesh, neighbour, face), members->group[i]);
    }
    return NULL;
}

/* How many sides of walls would hold this edge of `cell` after the cut. */
static int sides_after_cut(const Fans *fans, const Walls *walls, int32_t cell,
                           const VertexSet *edge) {
    const int corners = fans->mesh->dim + 1;
    const int32_t *start = &walls->around.start[edge->vertex[0]];
    int count = 0;
    for (int32_t i = start[0]; i < start[1]; i++) {
        const Wall *side = &walls->list[walls->around.item[i]];
        count += vertices_within(edge, &side->vertices) &&
                 fans_same(fans, cell, side->face / corners, edge->vertex[0]) &&
                 fans_same(fans, cell, side->face / corners, edge->vertex[1]);
    }
    return count;
}

/* An edge of this side of a thin wall that the cut would leave to cells that walls keep apart.
 * Else, if it would leave the whole facet to both sides, any of its edges. Else no edge. */
static VertexSet edge_to_halve(const Fans *fans, const Walls *walls, int32_t face) {
    const Mesh *mesh = fans->mesh;
    const int corners = mesh->dim + 1;
    const int32_t cell = face / corners;
    VertexSet edge = {0};
    for (int e = 0; e < edges_per_cell(mesh->dim); e++) {
        if (edge_part(e) >> face % corners & 1)
            continue;
        edge = vertices_of_edge(mesh, cell, e);
        if (sides_after_cut(fans, walls, cell, &edge) > 2)
            return edge;
    }
    const VertexSet facet = vertices_of_face(mesh, face);
    for (int k = 0; k < facet.corners; k++)
        if (!fans_same(fans, cell, fans->neighbour[face], facet.vertex[k]))
            return (VertexSet){0};
    return edge;
}

static Error *list_edges_to_halve(Pool *pool, const Fans *fans, VertexSet **edges, int32_t *count) {
    Walls walls;
    TRY(walls_create(pool, fans->mesh, NULL, &walls));
    NEW(pool, *edges, walls.count);
    *count = 0;
    for (int32_t w = 0; w < walls.count; w++)
        if (fans->neighbour[walls.list[w].face] >= 0) {
            (*edges)[*count] = edge_to_halve(fans, &walls, walls.list[w].face);
            *count += (*edges)[*count].corners > 0;
        }
    return NULL;
}

/* The middle of a halved edge either is cut in two or lies on the rim of a lone facet, so that a
 * few rounds end this. */
Error *thin_walls_cut(Pool *pool, const Log *log, Mesh *mesh) {
    assert(mesh->comm->size == 1);
    for (;;) {
        SCRATCH(scratch);
        Fans fans;
        VertexSet *edges;
        int32_t count;
        TRY(fans_create(scratch, mesh, &fans));
        TRY(list_edges_to_halve(scratch, &fans, &edges, &count));
        if (count == 0)
            return fans_separate(pool, &fans, mesh);
        const Mesh whole = *mesh;
        TRY(mesh_halve_edges(pool, &whole, edges, count, log, mesh));
    }
}
