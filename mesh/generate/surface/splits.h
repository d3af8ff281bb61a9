/* Splits the edges of a surface that is being remeshed, in one sweep. Kept seams stay whole. */
#pragma once

#include "mesh/generate/surface/remeshing.h"

/* Those that are stretched beyond `limit`: with `spare_flat` all but the flat ones, and otherwise
 * those that are the longest of their triangle. */
Error *remeshing_split_long(const Remeshing *job, double limit, bool spare_flat);

/* Those that span more of a bend than a quadratic edge can follow. */
Error *remeshing_split_bent(const Remeshing *job);
