/* What a Discrete holds. Private to the finite elements. */
#pragma once

#include "fem/assembly/orphans.h"
#include "fem/boundary/pieces.h"
#include "fem/discrete.h"
#include "fem/element/form.h"

struct Discrete {
    Spaces spaces; /* first, for assemble_operator */
    Skin skin;
    Piece *pieces;
    Vector *given;     /* at each node of the skin, in the user's units */
    Vector *body_load; /* there too: of the force on this rank's cells (data.h); NULL if none */
    Orphans orphans;

    Form stiffness, divergence;
    Scales scales;
    LinearSystem system;
};

/* The row of a cell's unconstrained [A B^T] for one of its nodes, which is also the column. */
typedef struct {
    double a[CELL_NODES_MAX];
    Vector b[4];
} Couplings;

void discrete_couplings(const Discrete *discrete, Visit visit, Couplings *couplings);

/* Collective. Sets the right-hand side, `body_load` and the scale of speed, and checks that
 * something drives a flow. */
Error *discrete_load(Pool *pool, Discrete *discrete, const Log *log);
