/* Everything that a user can ask of stokes_solve, by flag or by case file. */
#pragma once

#include "base/text.h"
#include "problems/case.h"
#include "solver/solver.h"

/* Zero or NULL in a field means that it was not given. */
typedef struct {
    Case the_case;
    SolverSettings solver;
    const char *case_file;
    int threads;
    const char *output, *report, *plot, *export_system;
    bool no_output, info, quiet, verbose, help, version;
} Options;

/* Reads the flags, and the case file that they name. The order of flags does not matter. */
Error *options_read(Pool *pool, int argc, const char *const *argv, Options *options);

/* Reads a case file's bytes, in any encoding, as if they came from `path`. */
Error *options_read_case(Pool *pool, const char *path, Text bytes, Options *options);

/* Refuses the `extension` of a Case or a Posed, which may be NULL, unless the solver is the
 * default. */
Error *options_check_solver(const Options *options, const char *extension);
