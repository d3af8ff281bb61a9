/* The terms on the facets of a cell; see terms.h. Each adds to what it is given. */
#pragma once

#include "fem/assembly/vector.h"
#include "fem/terms/points.h"

/* To the element matrices of linear_system.h's `a`, `b`, `coupling` and `remainder`. */
void facet_add_scalar(const Terms *terms, const Facet *facet, ElementRow *rows);
void facet_add_divergence(const Terms *terms, const Facet *facet, ElementRow *rows);
void facet_add_coupling(const Terms *terms, const Facet *facet, ElementRow *blocks);
void facet_add_remainder(const Terms *terms, const Facet *facet, ElementRow *blocks);

/* To an element vector: the terms at a velocity and at the pressures of the cell's corners. */

/* c mu X(u), with the c that gives that traction. */
void facet_add_transposed(const Terms *terms, const Facet *facet, TractionForm traction,
                          const CellVelocity *u, CellVector *vector);

/* What the boundary's condition adds to its traction: friction, backflow and resistance. `flux` is
 * that of the facet's group. */
void facet_add_response(const Terms *terms, const Facet *facet, const CellVelocity *u, double flux,
                        CellVector *vector);

void facet_add_seal(const Terms *terms, const Facet *facet, const CellVelocity *u,
                    const double pressure[4], CellVector *vector);

/* A condition's resistance, in the units of the terms. */
double terms_resistance(const Terms *terms, const Condition *condition);
