/* The account of several solves as one. */
#pragma once

#include "solver/result.h"

/* Adds a solve to `total`, which starts as zeros. Counts and times add up, the history goes on in
 * `pool` with the solve's own times `scale`, and the rest is that of the latest. */
Error *result_add(Pool *pool, const SolveResult *solve, double scale, SolveResult *total);
