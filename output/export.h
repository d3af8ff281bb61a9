/* The assembled system as an HDF5 file; docs/output.md has the layout. Works on any number of
 * ranks: both functions are collective, and return the same outcome on every rank. */
#pragma once

#include "fem/discrete.h"

/* Finds before the solve whether `path` ends in .h5 or .hdf5 and can be written. */
Error *export_check(const Comm *comm, const char *path);

/* `x` is the solver's last iterate, which is stored as the solution if it is `solved`. A nonlinear
 * problem is exported with its coefficients frozen at `x`. */
Error *export_write(const char *path, const Discrete *discrete, const double *x, bool solved);
