/* The library's options, which have the names and ranges of the program's flags. */
#pragma once

#include "solver/solver.h"

typedef struct {
    SolverSettings solver;
    int threads; /* 0 for the default */
} LibraryOptions;

/* An underscore in `name` counts as a hyphen. Keeps neither string, and after an error the options
 * are as they were. */
Error *library_option_set(LibraryOptions *options, const char *name, const char *value);
