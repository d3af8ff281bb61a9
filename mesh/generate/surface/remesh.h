/* Covers a surface anew with triangles of a given size. Gmsh 4.8 can do that through a
 * reparametrization, but fails or aborts on branched vessels. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Edges get about the length `size`, and less where the surface bends tightly or comes close to
 * itself. Creases, parts and faces are kept. The result does not cut through itself, or else is an
 * input error with the place. `remeshed` shares the part names of `original`. */
Error *surface_remesh(Pool *pool, const Surface *original, double size, Surface *remeshed);
