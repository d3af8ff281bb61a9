/* The matrices of a system, from the terms and the constraints. Both functions are collective. */
#pragma once

#include "fem/terms/terms.h"
#include "sparse/linear_system.h"

/* Sets what no flow changes: `k.b`, the outlets and the projector. */
Error *matrices_of_constraints(Pool *pool, const Terms *terms, LinearSystem *system);

/* After that: sets `k.a`, `k.coupling` and `remainder`, and says what they are like. */
Error *matrices_of_momentum(Pool *pool, const Terms *terms, LinearSystem *system);
