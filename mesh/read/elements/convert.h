/* From the elements that a parser has read to a mesh, or to a surface that is still to be filled.
 */
#pragma once

#include "mesh/generate/surface/soup.h"
#include "mesh/read/elements/elements.h"
#include "mesh/source.h"

/* Whether there are no solids, and triangles or quadrilaterals that leave the coordinate planes. */
bool elements_are_surface(const Elements *elements);

/* The cells are the elements of the highest dimension. Reads the region, the thin walls and
 * `straight` of `request`, and sets the format and the regions of `origin`. */
Error *elements_to_mesh(Pool *pool, Elements *elements, const MeshRequest *request, const Log *log,
                        Mesh *mesh, MeshOrigin *origin);

/* By the elements' corners. If they are in several groups, those are the solids, and "wall" holds
 * the elements that are in none. */
Error *elements_to_soup(Pool *pool, Elements *elements, Soup *soup);
