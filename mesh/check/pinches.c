/* Looks for a vertex in 2D, or an edge in 3D, that more than two boundary facets hold. */
#include "mesh/check/pinches.h"

#include "base/buckets.h"
#include "mesh/check/place.h"

/* The ends of the edges of the boundary's faces, or twice each end of its edges in 2D. */
typedef struct {
    int32_t count;
    int32_t *low, *high;
} Ridges;

static Error *add_ridges(Pool *pool, const Mesh *mesh, int32_t face, Ridges *ridges) {
    int corners = mesh->dim + 1;
    const int32_t *cell = mesh_cell(mesh, face / corners);
    RESERVE(pool, ridges->low, (size_t)ridges->count + mesh->dim);
    RESERVE(pool, ridges->high, (size_t)ridges->count + mesh->dim);
    for (int k = 0; k < mesh->dim; k++) {
        int32_t a = cell[(face + 1 + k) % corners];
        int32_t b = mesh->dim == 2 ? a : cell[(face + 1 + (k + 1) % 3) % corners];
        ridges->low[ridges->count] = a < b ? a : b;
        ridges->high[ridges->count++] = a < b ? b : a;
    }
    return NULL;
}

Error *pinches_warn(const Mesh *mesh, const Log *log) {
    SCRATCH(scratch);
    Ridges ridges = {0};
    for (int32_t face = 0, faces = mesh->cell_count * (mesh->dim + 1); face < faces; face++)
        if (mesh->face_label[face] != FACE_INTERIOR)
            TRY(add_ridges(scratch, mesh, face, &ridges));
    Buckets buckets;
    uint8_t *uses;
    TRY(buckets_create(scratch, ridges.low, ridges.count, mesh->vertex_count, &buckets));
    NEW_ZERO(scratch, uses, mesh->vertex_count);
    for (int32_t v = 0; v < mesh->vertex_count && ridges.count; v++) {
        for (int32_t i = buckets.start[v]; i < buckets.start[v + 1]; i++) {
            if (++uses[ridges.high[buckets.item[i]]] <= 2)
                continue;
            double point[3];
            mesh_point_to_user(mesh, mesh_vertex(mesh, v), point);
            log_message(log, LOG_WARNING,
                        "the boundary touches itself at %s, where both sides share one pressure: "
                        "refine there, or leave a gap or an overlap",
                        place_text(point).text);
            return NULL;
        }
        for (int32_t i = buckets.start[v]; i < buckets.start[v + 1]; i++)
            uses[ridges.high[buckets.item[i]]] = 0;
    }
    return NULL;
}
