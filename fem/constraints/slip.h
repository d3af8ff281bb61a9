/* The directions in which slip walls hold their nodes. */
#pragma once

#include "fem/constraints/constraints.h"

/* Collective. Holds each slip node along its normal, or on an edge or a corner along those of all
 * its faces. Sets `spread`, at each node of the skin, to the sine of the largest angle between a
 * smooth wall's normal and those of its facets, which shows how well that normal is known. */
Error *slip_hold_nodes(Pool *pool, Skin *skin, Constraints *constraints, double *spread);
