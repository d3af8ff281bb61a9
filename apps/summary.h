/* The end of a run, for people: the boundary figures, probes and times. */
#pragma once

#include "apps/outcome.h"

#include <stdio.h>

/* Needs a flow. */
void summary_print(FILE *out, const Outcome *outcome);
