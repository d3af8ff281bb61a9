/* Finds fans as the sets of a union-find over the corners of cells. */
#include "mesh/cut/fans.h"

#include <string.h>

#include "mesh/check/faces.h"

enum { NO_FAN = -1 };

static int32_t corner_at(const Mesh *mesh, int32_t cell, int32_t vertex) {
    int32_t corner = cell * (mesh->dim + 1);
    while (mesh->cells[corner] != vertex)
        corner++;
    return corner;
}

static int32_t lowest_of_fan(int32_t *fan, int32_t corner) {
    while (fan[corner] != corner)
        corner = fan[corner] = fan[fan[corner]];
    return corner;
}

static void join_across(const Fans *fans, int32_t face) {
    const Mesh *mesh = fans->mesh;
    const int corners = mesh->dim + 1;
    const int32_t first = face - face % corners;
    for (int32_t corner = first; corner < first + corners; corner++) {
        if (corner == face || fans->fan[corner] == NO_FAN)
            continue;
        const int32_t across = corner_at(mesh, fans->neighbour[face], mesh->cells[corner]);
        const int32_t a = lowest_of_fan(fans->fan, corner);
        const int32_t b = lowest_of_fan(fans->fan, across);
        fans->fan[a > b ? a : b] = a > b ? b : a;
    }
}

/* Each corner on a thin wall starts as a fan of its own. */
static Error *start_fans(const Fans *fans) {
    SCRATCH(scratch);
    const Mesh *mesh = fans->mesh;
    const int corners = mesh->dim + 1;
    bool *on_wall;
    NEW_ZERO(scratch, on_wall, mesh->vertex_count);
    for (int32_t face = 0; face < mesh->cell_count * corners; face++)
        if (mesh->face_label[face] != FACE_INTERIOR && fans->neighbour[face] >= 0)
            for (int k = 1; k < corners; k++)
                on_wall[mesh_cell(mesh, face / corners)[(face + k) % corners]] = true;
    for (int32_t corner = 0; corner < mesh->cell_count * corners; corner++)
        fans->fan[corner] = on_wall[mesh->cells[corner]] ? corner : NO_FAN;
    return NULL;
}

Error *fans_create(Pool *pool, const Mesh *mesh, Fans *fans) {
    SCRATCH(scratch);
    const int32_t count = mesh->cell_count * (mesh->dim + 1); /* of faces, and of corners */
    Buckets faces;
    *fans = (Fans){.mesh = mesh};
    TRY(faces_collect(scratch, mesh, &faces));
    TRY(faces_neighbours(pool, mesh, &faces, &fans->neighbour));
    NEW(pool, fans->fan, count);
    TRY(start_fans(fans));
    for (int32_t face = 0; face < count; face++)
        if (mesh->face_label[face] == FACE_INTERIOR)
            join_across(fans, face);
    for (int32_t corner = 0; corner < count; corner++)
        if (fans->fan[corner] != NO_FAN)
            fans->fan[corner] = lowest_of_fan(fans->fan, corner);
    return NULL;
}

bool fans_same(const Fans *fans, int32_t cell, int32_t other, int32_t vertex) {
    return fans->fan[corner_at(fans->mesh, cell, vertex)] ==
           fans->fan[corner_at(fans->mesh, other, vertex)];
}

static Error *copy_vertex(Pool *pool, Mesh *mesh, int32_t *vertex) {
    const size_t dim = mesh->dim;
    RESERVE(pool, mesh->coordinates, (mesh->vertex_count + 1) * dim);
    memcpy(&mesh->coordinates[mesh->vertex_count * dim], mesh_vertex(mesh, *vertex),
           dim * sizeof *mesh->coordinates);
    *vertex = mesh->vertex_count++;
    return NULL;
}

Error *fans_separate(Pool *pool, const Fans *fans, Mesh *mesh) {
    SCRATCH(scratch);
    bool *taken;
    NEW_ZERO(scratch, taken, mesh->vertex_count);
    for (int32_t corner = 0; corner < mesh->cell_count * (mesh->dim + 1); corner++) {
        int32_t *vertex = &mesh->cells[corner];
        if (fans->fan[corner] == NO_FAN)
            continue;
        if (fans->fan[corner] < corner)
            *vertex = mesh->cells[fans->fan[corner]];
        else if (taken[*vertex])
            TRY(copy_vertex(pool, mesh, vertex));
        else
            taken[*vertex] = true;
    }
    return NULL;
}
