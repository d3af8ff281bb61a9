/* The pressure drops between a flow's inlets and outlets, and how the flow splits among them. */
#pragma once

#include "apps/outcome.h"

#include <stdio.h>

/* A line from the largest inlet to each outlet, and from each other inlet to the largest outlet.
 * Nothing if no fluid passes through. */
void drops_print(FILE *out, const Outcome *outcome);
