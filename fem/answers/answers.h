/* The steps of flow_create, in their order. Each is collective. */
#pragma once

#include "fem/flow.h"
#include "fem/model.h"
#include "fem/terms/points.h"

typedef struct {
    const Discrete *discrete;
    Fields fields;
    Terms terms;   /* at those fields */
    Datum *datums; /* of each piece, from which their pressure is measured */
} Solved;

/* Sets the volume, the mean velocity and the divergence, and moves the datum of each closed piece
 * so that its pressure has zero mean. */
Error *answer_volume(const Solved *solved, Flow *flow);

/* These need the flow's velocity and pressure. */
Error *answer_boundaries(Pool *pool, const Solved *solved, Flow *flow);

/* Sets `dim` components at each node of the grid. */
Error *answer_wall_shear(Pool *pool, const Solved *solved, const Flow *flow, double **shear);
