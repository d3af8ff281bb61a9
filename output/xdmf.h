/* XDMF: the numbers in an HDF5 file, and an XML file that describes them. */
#pragma once

#include "output/grid.h"

/* Collective, for a joined grid. `data_path` is in the same folder as `path`. */
Error *xdmf_write(const char *path, const char *data_path, const Grid *grid);
