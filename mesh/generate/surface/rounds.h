/* Isotropic remeshing, after Botsch and Kobbelt, "A remeshing approach to multiresolution
 * modeling" (2004): rounds that split long edges, collapse short ones, flip, and relax along the
 * surface. */
#pragma once

#include "mesh/generate/surface/remeshing.h"

Error *remeshing_run(const Remeshing *job);
