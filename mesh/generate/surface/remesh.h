/* Isotropic remeshing, after Botsch and Kobbelt, "A remeshing approach to multiresolution
 * modeling" (2004): split long edges, collapse short ones, flip, and relax along the surface.
 *
 * Gmsh 4.8 can remesh through a reparametrization, but fails or aborts on branched vessels. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Edges get about the length `size`, and less where the surface bends tightly. Creases and parts
 * are kept. `remeshed` shares the part names of `original`. */
Error *surface_remesh(Pool *pool, const Surface *original, double size, Surface *remeshed);
