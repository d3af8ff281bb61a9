/* VTK's types of cell as elements. */
#pragma once

#include "mesh/read/elements/elements.h"

/* Those that are any number of elements. */
enum { VTK_POLY_VERTEX = 2, VTK_POLY_LINE = 4, VTK_TRIANGLE_STRIP = 6, VTK_POLYGON = 7 };

/* `nodes` are indices of the points of `elements`, and may be reordered. */
Error *vtk_add_cell(Elements *elements, int type, int32_t *nodes, int32_t count, int tag);
