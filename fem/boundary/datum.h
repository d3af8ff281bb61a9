/* The slope of each piece's datum: the part of the pressure that is known before the solve. */
#pragma once

#include "fem/boundary/pieces.h"

/* Collective. Lets each datum rise across periodic faces by their jumps in pressure, so that the
 * rest is periodic. `translation` is as in Periodicity.
 *
 * With `bears_weight` it also takes the mean body force, but along periodic directions. A curved
 * cell's own pressure cannot be linear, so it would set a fluid at rest under gravity in motion. */
Error *datums_tilt(const Skin *skin, const Vector *translation, bool bears_weight, Piece *pieces);
