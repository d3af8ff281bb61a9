/* Places where the boundary touches itself. */
#pragma once

#include "base/log.h"
#include "mesh/mesh.h"

/* Warns if the boundary touches itself at a vertex in 2D or along an edge in 3D, as that of a
 * cylinder lying on a wall does. The pressure there is one unknown for both sides. */
Error *pinches_warn(const Mesh *mesh, const Log *log);
