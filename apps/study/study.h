/* stokes_study: problems by sizes by methods, and scans of their parameters.
 *
 *     request.h   what the flags ask for
 *     plan.h      the runs that this comes to, each with the options of one stokes_solve
 *     records.h   what the runs gave, and the CSV file that keeps it
 *     views.h     the Markdown tables and the figures, made from the records alone */
#pragma once

#include "apps/program.h"

ProgramBody study_run;
