/* What one panel of a picture shows. */
#pragma once

#include "output/plot/view.h"

typedef enum { QUANTITY_SPEED, QUANTITY_PRESSURE, QUANTITY_SHEAR, QUANTITY_PART } Quantity;

typedef enum {
    SHOW_CELLS,    /* of a 2D mesh */
    SHOW_WALL,     /* the boundary, from outside */
    SHOW_FAR_WALL, /* the same without its near side, so that obstacles show */
    SHOW_CUT,      /* a plane, with the boundary behind it as a backdrop */
} Show;

typedef struct {
    View view;
    Show show;
    Quantity quantity;
    double cut_depth;
    const Mesh *mesh;
    const Flow *flow;          /* for every quantity but QUANTITY_PART */
    const int32_t *facet_part; /* for that one: a number for each entry of mesh->face_label */
} Scene;
