/* The parts of a boundary that a picture tells apart: its groups, and the faces of a geometry. */
#pragma once

#include "mesh/naming/naming.h"

/* More could not be told apart, by colour or among the labels. */
enum { PARTS_MAX = 30, NO_PART = -1 };

typedef struct {
    int count, left_out;
    const char *names[PARTS_MAX];
    int32_t *of_facet; /* like mesh->face_label: an index into `names`, or NO_PART */
} Parts;

/* A facet is shown as its smallest group, and as its face if that group is the wall that we made
 * up. Groups come first, and then faces in their order. */
Error *parts_create(Pool *pool, const Mesh *mesh, const Naming *naming, Parts *parts);
