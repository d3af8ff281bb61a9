/* The figures of a study. Not collective. */
#pragma once

#include "apps/study/overview.h"

/* Iterations and times against size. Needs a run that scans nothing. */
Error *figure_write_comparison(const char *path, const Overview *overview);

/* A line for one parameter, a heat map for two. */
Error *figure_write_scan(const char *path, const Overview *overview, const ScanGroup *scan);
