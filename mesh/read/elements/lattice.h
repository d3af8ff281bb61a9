/* The shape of a curved element. The nodes of one of order p lie on a lattice of spacing 1 / p in
 * its reference element. So do those of every simplex between its corners, which is why splitting
 * a complete element needs no interpolation. */
#pragma once

#include <stdint.h>

#include "mesh/read/elements/topology.h"
#include "mesh/vec3.h"

typedef struct {
    ElementType type;
    /* The number of the node at each point, or -1 if the type has none there. */
    int16_t node[ELEMENT_ORDER_MAX + 1][ELEMENT_ORDER_MAX + 1][ELEMENT_ORDER_MAX + 1];
} Lattice;

Lattice lattice_of_type(ElementType type);

/* Where a point of the reference element lies, for the element that has these `nodes` among
 * `points`. It is the node if there is one, and else is blended from the edges. Elements agree on
 * a face that they share. */
Vec3 lattice_position(const Lattice *lattice, const int32_t *nodes, const double *points, Vec3 at);

static inline Vec3 reference_corner(ElementKind kind, int corner) {
    const int *at = TOPOLOGIES[kind].corner_at[corner];
    return (Vec3){at[0], at[1], at[2]};
}
