/* The steps of flow_create. Each needs the flow's velocity and pressure, and is collective. */
#pragma once

#include "fem/flow.h"
#include "fem/model.h"

Error *answer_boundaries(Pool *pool, const Discrete *discrete, Flow *flow);
Error *answer_wall_shear(Pool *pool, const Discrete *discrete, Flow *flow);
Error *answer_divergence(const Discrete *discrete, Flow *flow);

/* The velocity gradient, du[i] / dx[j] in the user's units, at a barycentric point of a facet.
 * `inside` is as for element_evaluate. Not collective. */
void facet_velocity_gradient(const Discrete *discrete, const Flow *flow, const Facet *facet,
                             const double inside[4], const double point[4], Vector gradient[3]);
