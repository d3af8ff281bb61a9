/* The boundary facets of a rank's cells, taken as straight. */
#pragma once

#include "fem/element/simplex.h"
#include "mesh/mesh.h"

typedef struct {
    int32_t cell, label;
    int face; /* opposite this corner */
    double area, normal[3];
    double depth; /* the cell's height above it */
} CellSide;

typedef struct {
    int32_t count;
    CellSide *items;
} CellSides;

Error *sides_create(Pool *pool, const Mesh *mesh, CellSides *sides);

/* Corner k of the side's `dim`, as a corner of its cell. */
static inline int side_corner(const CellSide *side, int k) {
    return k + (k >= side->face);
}

/* The groups that the side is in, ascending: *groups and the count that is returned. */
static inline int side_groups(const Mesh *mesh, const CellSide *side, const int32_t **groups) {
    const int32_t *start = &mesh->boundary.label_start[side->label];
    *groups = &mesh->boundary.label_groups[start[0]];
    return start[1] - start[0];
}
