/* Covers a surface anew with triangles of a given size. Gmsh 4.8 can do that through a
 * reparametrization, but fails or aborts on branched vessels. */
#pragma once

#include "mesh/generate/surface/surface.h"

/* Edges get about the length `size`, and less where the surface bends tightly or comes close to
 * itself. For `curved` cells, no edge spans more of a bend than a parabola can follow. Creases,
 * parts and faces are kept, and paired sheets get the same triangles. The result does not cut
 * through itself, or else is an input error with the place. `remeshed` shares the part names of
 * `original`. */
Error *surface_remesh(Pool *pool, const Surface *original, double size, bool curved,
                      Surface *remeshed);
