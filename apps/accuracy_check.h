/* How good the figures of one solution are. `flow` is that of solution->x. Both are collective. */
#pragma once

#include "apps/solve.h"

Error *accuracy_estimate(Pool *pool, const Pipeline *pipeline, const Solution *solution,
                         const Flow *flow, EstimateKind kind, Estimate *estimate);

/* Warns if the mesh is too coarse. */
Error *accuracy_check(const Pipeline *pipeline, const Solution *solution, const Flow *flow);
