/* VTK has no groups, so tools keep them as the values of a cell array. */
#pragma once

#include "base/log.h"
#include "mesh/read/vtk/document.h"

/* The value for each of `count` cells of the array that holds the groups, or NULL if none seems to.
 * A negative value means no group. Notes which array it is. */
Error *vtk_read_tags(Pool *pool, const VtkDocument *document, int64_t count, const Log *log,
                     double **tags);
