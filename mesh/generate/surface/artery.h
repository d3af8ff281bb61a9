/* The surface of the built-in artery. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* A carotid bifurcation along x, in units of the common artery's diameter. The inlet is the disc
 * of radius 1/2 about the origin; outlet1 ends the internal carotid and outlet2 the external. */
Error *surface_artery(Pool *pool, Surface *surface);
