/* Turns "this face is in that group" into the labels and counts of a Boundary. */
#pragma once

#include "mesh/mesh.h"

/* face[i] is in group[i]. */
typedef struct {
    int32_t count;
    int32_t *face, *group;
} Memberships;

static inline void memberships_add(Memberships *members, int32_t face, int32_t group) {
    members->face[members->count] = face;
    members->group[members->count++] = group;
}

/* On entry mesh->face_label is FACE_INTERIOR or, on the boundary, 0; and mesh->boundary has its
 * groups, with room for one more, "untagged". Memberships may repeat. Those of interior faces are
 * added to their group's `interior_facets`. */
Error *labels_assign(Pool *pool, Mesh *mesh, Memberships members);
