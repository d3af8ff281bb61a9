/* The kinds of element that mesh files hold: their corners, edges and faces. */
#pragma once

#include <stdbool.h>

typedef enum {
    ELEMENT_POINT,
    ELEMENT_LINE,
    ELEMENT_TRIANGLE,
    ELEMENT_QUADRILATERAL,
    ELEMENT_TETRAHEDRON,
    ELEMENT_PYRAMID,
    ELEMENT_PRISM,
    ELEMENT_HEXAHEDRON,
    ELEMENT_KIND_COUNT
} ElementKind;

enum { ELEMENT_CORNERS_MAX = 8, ELEMENT_ORDER_MAX = 5, ELEMENT_NODES_MAX = 216 };

/* Formats agree on the corners, and differ in the order of the edges and faces. */
typedef enum { NUMBERING_GMSH, NUMBERING_VTK } Numbering;

/* The nodes are the corners, then those inside each edge, inside each face and inside the volume,
 * as far as `nodes` reaches. Any beyond what `order` calls for are not used. */
typedef struct {
    ElementKind kind;
    int order, nodes; /* `nodes` is 0 for a type that is not read */
    Numbering numbering;
} ElementType;

/* An edge or a face is the string of its corners' digits. Each list ends in NULL. */
typedef struct {
    const char *edges[13], *faces[7];
} Skeleton;

typedef struct {
    const char *name, *plural;
    int dim, corners;
    int corner_at[ELEMENT_CORNERS_MAX][3]; /* on the reference element */
    Skeleton skeleton[2];                  /* by Numbering; Gmsh's faces all face outward */
} Topology;

extern const Topology TOPOLOGIES[ELEMENT_KIND_COUNT];

static inline bool element_is_simplex(ElementKind kind) {
    return TOPOLOGIES[kind].corners == TOPOLOGIES[kind].dim + 1;
}
