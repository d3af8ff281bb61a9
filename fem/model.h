/* What a Discrete holds. Private to the finite elements. */
#pragma once

#include "fem/assembly/orphans.h"
#include "fem/boundary/pieces.h"
#include "fem/constraints/periodic.h"
#include "fem/constraints/rigid.h"
#include "fem/discretization.h"
#include "fem/scales.h"
#include "fem/terms/terms.h"
#include "sparse/linear_system.h"

struct Discrete {
    Discretization disc;
    const Mesh *mesh;
    Nodes nodes; /* of that mesh; the grid has those of `periodicity` */
    Periodicity periodicity;
    Spaces spaces;
    Skin skin;
    Piece *pieces;
    Constraints constraints;
    Motions motions;
    Orphans orphans;
    Terms terms; /* at no flow */
    Vector push; /* a uniform force besides the problem's */

    Scales scales;
    const double
        *load; /* of a nonlinear problem: the right-hand side without the given velocities */
    LinearSystem system;
};

typedef struct Discrete Discrete;
