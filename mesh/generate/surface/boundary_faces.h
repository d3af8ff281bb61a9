/* Faces for a mesh that came with no names. */
#pragma once

#include "mesh/naming/naming.h"

/* If all the boundary of `mesh` is "untagged", divides it into the faces of `naming`, and makes
 * those its groups until naming_settle. Otherwise, or if a 3D boundary touches itself, it
 * does nothing. `mesh` is whole and lives in `pool`. */
Error *surface_name_boundary(Pool *pool, Mesh *mesh, Naming *naming);
