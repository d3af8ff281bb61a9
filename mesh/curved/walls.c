/* Lists the walls of a mesh, and finds those at a vertex or an edge. */
#include "mesh/curved/walls.h"

VertexSet vertex_set(const int32_t *vertex, int count, unsigned part) {
    VertexSet simplex = {0};
    for (int k = 0; k < count; k++) {
        if (!(part >> k & 1))
            continue;
        int at = simplex.corners++;
        for (; at > 0 && simplex.vertex[at - 1] > vertex[k]; at--)
            simplex.vertex[at] = simplex.vertex[at - 1];
        simplex.vertex[at] = vertex[k];
    }
    return simplex;
}

bool vertices_within(const VertexSet *simplex, const int32_t *vertex, int count) {
    int found = 0;
    for (int i = 0; i < simplex->corners; i++)
        for (int k = 0; k < count; k++)
            found += simplex->vertex[i] == vertex[k];
    return found == simplex->corners;
}

Error *walls_create(Pool *pool, const Mesh *mesh, const bool *interface, Walls *walls) {
    SCRATCH(scratch);
    const int dim = mesh->dim;
    *walls = (Walls){.mesh = mesh};
    for (int32_t face = 0; face < mesh->cell_count * (dim + 1); face++)
        if (mesh->face_label[face] != FACE_INTERIOR || (interface && interface[face])) {
            RESERVE(pool, walls->face, walls->count + 1);
            walls->face[walls->count++] = face;
        }
    int32_t *vertex;
    NEW(scratch, vertex, (size_t)walls->count * dim);
    for (int32_t w = 0; w < walls->count; w++) {
        const VertexSet wall = vertices_of_face(mesh, walls->face[w]);
        for (int k = 0; k < dim; k++)
            vertex[(size_t)w * dim + k] = wall.vertex[k];
    }
    TRY(buckets_create(pool, vertex, walls->count * dim, mesh->vertex_count, &walls->around));
    for (int32_t i = 0; i < walls->count * dim; i++)
        walls->around.item[i] = walls->face[walls->around.item[i] / dim];
    return NULL;
}

int walls_holding(const Walls *walls, const VertexSet *simplex, int32_t face[2]) {
    const int32_t *start = &walls->around.start[simplex->vertex[0]];
    int count = 0;
    for (int32_t i = start[0]; i < start[1]; i++) {
        const VertexSet wall = vertices_of_face(walls->mesh, walls->around.item[i]);
        if (!vertices_within(simplex, wall.vertex, wall.corners))
            continue;
        for (int k = count++; k < 2; k++)
            face[k] = walls->around.item[i];
    }
    return count;
}
