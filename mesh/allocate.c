/* Room for a new mesh, and copies of the tables that it takes from an old one. */
#include "mesh/allocate.h"

#include "mesh/cell.h"

Error *mesh_check_size(int dim, int64_t cells) {
    int32_t most = INT32_MAX / nodes_per_cell(dim);
    if (cells <= most)
        return NULL;
    return error_input("%lld cells in one process would overflow its 32-bit indices, which reach "
                       "to %d cells: refine less, or run on more ranks",
                       (long long)cells, most);
}

Error *mesh_allocate(Pool *pool, Mesh *mesh) {
    size_t corners = (size_t)mesh->cell_count * (mesh->dim + 1);
    NEW(pool, mesh->coordinates, (size_t)mesh->vertex_count * mesh->dim);
    NEW(pool, mesh->cells, corners);
    NEW(pool, mesh->face_label, corners);
    NEW(pool, mesh->cell_piece, mesh->cell_count);
    mesh->cell_region = NULL;
    if (mesh->region_count > 0)
        NEW(pool, mesh->cell_region, mesh->cell_count);
    mesh_straighten(mesh);
    mesh->vertex_id = NULL;
    mesh->vertex_shared = NULL;
    if (mesh->comm->size > 1) {
        NEW(pool, mesh->vertex_id, mesh->vertex_count);
        NEW(pool, mesh->vertex_shared, mesh->vertex_count);
    }
    return NULL;
}

static Error *copy_boundary(Pool *pool, const Boundary *from, Boundary *copy) {
    *copy = *from;
    NEW_COPY(pool, copy->groups, from->groups, from->group_count);
    for (int g = 0; g < from->group_count; g++)
        REQUIRE_MEMORY(copy->groups[g].name = pool_format(pool, "%s", from->groups[g].name));
    NEW_COPY(pool, copy->label_start, from->label_start, from->label_count + 1);
    NEW_COPY(pool, copy->label_groups, from->label_groups, copy->label_start[from->label_count]);
    return NULL;
}

Error *mesh_copy_regions(Pool *pool, const Region *regions, int count, Mesh *mesh) {
    mesh->region_count = count;
    NEW(pool, mesh->regions, count);
    for (int r = 0; r < count; r++) {
        mesh->regions[r] = regions[r];
        REQUIRE_MEMORY(mesh->regions[r].name = pool_format(pool, "%s", regions[r].name));
    }
    return NULL;
}

Error *mesh_allocate_like(Pool *pool, const Mesh *like, int32_t vertices, int32_t cells,
                          Mesh *mesh) {
    *mesh = *like;
    mesh->vertex_count = vertices;
    mesh->cell_count = cells;
    TRY(mesh_allocate(pool, mesh));
    TRY(mesh_copy_regions(pool, like->regions, like->region_count, mesh));
    return copy_boundary(pool, &like->boundary, &mesh->boundary);
}

void mesh_count_group_facets(Mesh *mesh) {
    const Boundary *boundary = &mesh->boundary;
    for (int g = 0; g < boundary->group_count; g++)
        boundary->groups[g].facets = 0;
    for (size_t face = 0; face < (size_t)mesh->cell_count * (mesh->dim + 1); face++) {
        const int32_t label = mesh->face_label[face];
        if (label == FACE_INTERIOR)
            continue;
        for (int32_t i = boundary->label_start[label]; i < boundary->label_start[label + 1]; i++)
            boundary->groups[boundary->label_groups[i]].facets++;
    }
}

void mesh_count_region_cells(Mesh *mesh) {
    for (int r = 0; r < mesh->region_count; r++)
        mesh->regions[r].cells = 0;
    for (int32_t c = 0; c < mesh->cell_count && mesh->cell_region; c++)
        if (mesh->cell_region[c] != REGION_NONE)
            mesh->regions[mesh->cell_region[c]].cells++;
}
