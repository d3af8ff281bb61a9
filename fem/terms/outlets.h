/* The outlets with a resistance, whose pressure follows their whole flux. */
#pragma once

#include "fem/terms/terms.h"
#include "sparse/matrix.h"

/* Collective. Sets linear_system.h's `outlets` and `resistance`, unless there are none. */
Error *outlets_assemble(Pool *pool, const Terms *terms, Matrix *outlets, const double **resistance);
