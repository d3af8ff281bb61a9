/* Any bytes through a parser of elements. What is accepted must be a mesh that the other layers can
 * trust, or a surface of finite triangles. */
#pragma once

#include <stdlib.h>

#include "mesh/read/formats.h"

static inline bool is_sound(const Mesh *mesh) {
    const Boundary *boundary = &mesh->boundary;
    int64_t memberships = 0;
    for (int32_t face = 0; face < mesh->cell_count * (mesh->dim + 1); face++) {
        int32_t label = mesh->face_label[face], piece = mesh->cell_piece[face / (mesh->dim + 1)];
        if (mesh->cells[face] < 0 || mesh->cells[face] >= mesh->vertex_count || piece < 0 ||
            piece >= mesh->piece_count || label < FACE_INTERIOR || label >= boundary->label_count)
            return false;
        if (label != FACE_INTERIOR)
            memberships += boundary->label_start[label + 1] - boundary->label_start[label];
    }
    for (int g = 0; g < boundary->group_count; g++)
        memberships -= boundary->groups[g].facets;
    return memberships == 0;
}

static inline Error *check_surface(Elements *elements) {
    Soup soup;
    TRY(elements_to_soup(elements->pool, elements, &soup));
    for (int32_t i = 0; i < 3 * soup.count; i++)
        if (!isfinite(soup.corners[i].x) || (soup.solid && soup.solid[i / 3] >= soup.solid_count))
            abort();
    return NULL;
}

/* The size of the input chooses the request. */
static inline Error *read_elements(ElementParser *parse, const uint8_t *data, size_t size) {
    SCRATCH(scratch);
    Text text;
    Elements elements = {.pool = scratch};
    TRY(text_copy(scratch, data, size, &text));
    TRY(parse(text, NULL, &elements));
    if (elements_are_surface(&elements))
        return check_surface(&elements);
    const char *thin_walls[] = {"1", "2"};
    MeshRequest request = {.region = size % 4 ? NULL : "3",
                           .straight = size % 5 == 0,
                           .thin_walls = {size % 3, thin_walls}};
    Mesh mesh;
    TRY(elements_to_mesh(scratch, &elements, &request, NULL, &mesh, &(MeshOrigin){0}));
    if (!is_sound(&mesh))
        abort();
    return NULL;
}
