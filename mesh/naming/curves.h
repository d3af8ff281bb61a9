/* The faces of a 2D mesh: the stretches of its boundary between corners. */
#pragma once

#include "mesh/naming/naming.h"

/* Sets naming->faces for a whole mesh. `facet_face` is like mesh->face_label, and receives for each
 * facet of the boundary an index into them. A face's area is its length. */
Error *naming_find_curves(Pool *pool, const Mesh *mesh, Naming *naming, int32_t *facet_face);
