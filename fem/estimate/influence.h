/* How much the error in each cell matters to the figures. */
#pragma once

#include "fem/estimate/figures.h"
#include "fem/estimate/jumps.h"

/* Collective. Sets, for each cell, the relative error of the figures that a unit of error in its
 * dissipation causes. With `cautious`, any cell may lie in a branch. */
Error *influence_of_cells(const Flow *flow, const EnergyError *energy, const Figures *figures,
                          const Jumps *jumps, bool cautious, double *influence);
