/* The end of a run: its files, its summary, its report and its exit code. */
#pragma once

#include "apps/console.h"
#include "apps/options/options.h"
#include "apps/outcome.h"

/* Collective. `result` is the file to open if there is to be one, and `start` the clock at the
 * start of the run. Completes `outcome` with the probes, times and memory. If a file cannot be
 * written, the summary and the report still give the figures. Not converging becomes an error here.
 */
Error *deliver(const Options *options, Console *console, const char *result, double start,
               Outcome *outcome);
