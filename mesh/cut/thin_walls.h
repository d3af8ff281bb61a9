/* Thin walls: facets inside the domain along which a whole mesh is cut open. Each becomes two
 * boundary facets, back to back. The two sides share only the wall's free rim, so each has its own
 * pressure, and nothing after this needs to know that they were one. */
#pragma once

#include "base/log.h"
#include "mesh/check/arrays.h"
#include "mesh/check/faces.h"
#include "mesh/check/labels.h"

/* The first step, just before labels_assign. Marks both sides of the interior facets of
 * arrays->thin_walls as boundary, and adds the far sides to `members`, which grow in `pool`. */
Error *thin_walls_mark(Pool *pool, const MeshArrays *arrays, const Buckets *faces, Mesh *mesh,
                       Memberships *members);

/* The second step, once the mesh has its shape. Gives each side its own vertices, and halves the
 * cells where a wall is too narrow to have any within it. The pieces are then out of date. */
Error *thin_walls_cut(Pool *pool, const Log *log, Mesh *mesh);
