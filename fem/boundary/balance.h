/* What flows into a closed piece must flow out. That is judged on the data themselves, since their
 * nodal values can be off by much more, as when no-slip wins on the rim of a uniform inflow. */
#pragma once

#include "fem/boundary/pieces.h"

/* Collective. Refuses a net flux into a closed piece, unless it is only what interpolating the data
 * on this mesh makes of a balanced flow: that it removes from `given`. Also marks as walls the
 * facets whose given velocity slides along them, and warns of an inlet that loses flux at its rim.
 */
Error *balance_fluxes(Skin *skin, const Piece *pieces, const Log *log, Vector *given);
