/* From a file's loose triangles to a closed surface with named parts. */
#pragma once

#include "mesh/generate/surface/soup.h"
#include "mesh/generate/surface/surface.h"
#include "mesh/naming/naming.h"

/* Joins the triangles, caps the open ends, mends slivers, drops stray pieces with a warning, and
 * finds the creases. The parts are the caps, by falling area, and then the solids if there are
 * several, or else a wall that is divided into faces. `naming` describes the caps and the faces.
 * Both may point to the names in `soup`. */
Error *surface_close(Pool *pool, const Soup *soup, const Log *log, Surface *surface,
                     Naming *naming);
