/* Why a solve gave no flow, and what to try. */
#pragma once

#include "apps/solve.h"

/* For a solution that did not converge. */
NEVER_NULL Error *failure_explain(const Pipeline *pipeline, const Solution *solution);
