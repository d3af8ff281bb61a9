/* Parts of a mesh that overlap or abut without being joined. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* Warns if another cell lies just behind a boundary face: parts that were meshed each on its own
 * overlap or abut there, and the flow would see a wall that a picture does not show. Needs the
 * pieces, and face labels that tell the boundary from the interior. */
Error *overlaps_warn(const Mesh *mesh, const Log *log);
