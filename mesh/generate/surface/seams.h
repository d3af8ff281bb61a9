/* Gives the two outlines of each periodic pair the same vertices. Only pinned ones are handed on,
 * and remeshing then removes the others. `pool` is that of the surface. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Before remeshing: gives each outline the corners that only the other has. */
Error *surface_share_corners(Pool *pool, Surface *surface);

/* Pins the vertices of the seams that border no copy, and hands them on. */
Error *surface_share_master_seams(Pool *pool, Surface *surface);

/* The same for all seams, after which the outlines are alike. */
Error *surface_share_all_seams(Pool *pool, Surface *surface);
