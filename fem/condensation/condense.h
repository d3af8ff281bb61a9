/* Static condensation of a Scott-Vogelius system; see linear_system.h. */
#pragma once

#include "sparse/linear_system.h"

/* LinearSystem.condense, for a source that is an OperatorSource. */
Error *condense_system(const void *source, Pool *pool, Condensation *condensation);
