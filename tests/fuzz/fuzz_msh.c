/* Any bytes as a .msh file. What is accepted must be a mesh that the other layers can trust. */
#include <stdlib.h>

#include "mesh/read/msh/msh.h"

static bool is_sound(const Mesh *mesh) {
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

static Error *read_mesh(const uint8_t *data, size_t size) {
    SCRATCH(scratch);
    Text text;
    Mesh mesh;
    MeshOrigin origin;
    TRY(text_copy(scratch, data, size, &text));
    TRY(msh_read(scratch, text, false, size % 4 ? NULL : "fluid", NULL, &mesh, &origin));
    if (!is_sound(&mesh))
        abort();
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error_free(read_mesh(data, size));
    return 0;
}
