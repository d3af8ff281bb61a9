/* Lists the walls of a mesh, and finds those at a vertex or an edge. */
#include "mesh/curved/walls.h"

Error *walls_create(Pool *pool, const Mesh *mesh, const bool *interface, Walls *walls) {
    SCRATCH(scratch);
    const int dim = mesh->dim;
    *walls = (Walls){.vertex_count = mesh->vertex_count};
    for (int32_t face = 0; face < mesh->cell_count * (dim + 1); face++) {
        const int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR && !(interface && interface[face]))
            continue;
        RESERVE(pool, walls->list, walls->count + 1);
        walls->list[walls->count++] = (Wall){vertices_of_face(mesh, face), label, face};
    }
    int32_t *vertex;
    NEW(scratch, vertex, (size_t)walls->count * dim);
    for (int32_t i = 0; i < walls->count * dim; i++)
        vertex[i] = walls->list[i / dim].vertices.vertex[i % dim];
    TRY(buckets_create(pool, vertex, walls->count * dim, mesh->vertex_count, &walls->around));
    for (int32_t i = 0; i < walls->count * dim; i++)
        walls->around.item[i] /= dim;
    return NULL;
}

int walls_holding(const Walls *walls, const VertexSet *simplex, const Wall *holder[2]) {
    if (!walls_have_vertex(walls, simplex->vertex[0]))
        return 0;
    const int32_t *start = &walls->around.start[simplex->vertex[0]];
    int count = 0;
    for (int32_t i = start[0]; i < start[1]; i++) {
        const Wall *wall = &walls->list[walls->around.item[i]];
        if (!vertices_within(simplex, &wall->vertices))
            continue;
        for (int k = count++; k < 2; k++)
            holder[k] = wall;
    }
    return count;
}
