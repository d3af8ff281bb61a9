/* What a Discrete holds. Private to the finite elements. */
#pragma once

#include "fem/assembly/orphans.h"
#include "fem/boundary/pieces.h"
#include "fem/discrete.h"
#include "fem/element/form.h"

struct Discrete {
    Spaces spaces; /* first, for assemble_operator */
    Surface surface;
    Piece *pieces;
    Vector *given; /* at each node of the surface, in the user's units */
    Orphans orphans;

    Form stiffness, divergence;
    Rule rule; /* on cells, for the body force */
    Scales scales;
    LinearSystem system;
};

/* The row of a cell's unconstrained [A B^T] for one of its nodes, which is also the column. */
typedef struct {
    double a[CELL_NODES_MAX];
    Vector b[4];
} Couplings;

void discrete_couplings(const Discrete *discrete, Visit visit, Couplings *couplings);

/* Collective. Sets the right-hand side and the scale of speed, and checks that there is a flow. */
Error *discrete_load(Pool *pool, Discrete *discrete, const Log *log);
