/* VTK's XML formats for unstructured grids. Neither function is collective. */
#pragma once

#include "output/grid.h"
#include "output/staged.h"

/* This rank's piece. */
Error *vtu_write(StagedFile *file, const Grid *grid);

/* The .pvtu file that lists `count` pieces, by their names relative to it. */
Error *vtu_write_index(StagedFile *file, const Grid *grid, const char *const *pieces, int count);
