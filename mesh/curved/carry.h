/* Carries the bend of a wall into the thin cells that lie along it. */
#pragma once

#include "mesh/curved/sketch.h"

/* A part of a cell is settled if it has a bulge, or may get none. A bent facet has at most this
 * many parts that are not: itself and two edges. */
enum { BASE_UNSETTLED_MAX = 3 };

/* The largest bent facet that lies along the cell and has at most `unsettled` such parts. 0 if
 * there is none, or if the whole cell is settled. */
unsigned carry_base(const Sketch *sketch, int32_t cell, int unsettled);

/* Gives a bulge to each part of the cell that is not settled, and the same to its twins, so that
 * each point moves as the nearest one of `base` does. Flat walls stay flat. */
Error *carry_from_base(Sketch *sketch, int32_t cell, unsigned base);
