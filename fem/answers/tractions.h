/* The traction that each facet of the boundary puts on the fluid. */
#pragma once

#include "fem/answers/answers.h"

typedef Vector FacetLoad[FACET_NODES_MAX]; /* as in data.h */

/* Collective. Sets a load for each facet of the skin. It is that of the true stress, but on a
 * boundary whose condition gives mu du/dn - p n it is that. */
Error *tractions_find(const Solved *solved, FacetLoad *loads);
