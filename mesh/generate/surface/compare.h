/* Checks a mesh against the surface that it was made from. */
#pragma once

#include "base/log.h"
#include "mesh/generate/surface/surface.h"
#include "mesh/mesh.h"
#include "mesh/naming/naming.h"

/* Warns if the volume or the area of a part has changed by more than NAMING_AREA_TOLERANCE, and
 * sets the meshed area of each face. The groups of `mesh` are those of surface_label_mesh. */
Error *surface_compare(const Surface *file, const Mesh *mesh, Naming *naming, const Log *log);
