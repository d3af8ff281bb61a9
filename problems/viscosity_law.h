/* One law of viscosity as the user writes it: a number, a formula in x, y, z and shear, or
 * carreau:MU0,MUINF,LAMBDA,N[,A]. */
#pragma once

#include "fem/problem.h"
#include "problems/expression.h"

/* For the current number of threads. A law that cannot vary comes back as a constant. */
Error *viscosity_law_read(Pool *pool, ExpressionSet *set, const char *text, ViscosityLaw *law);
