/* The matrix that interpolates one space in another. */
#pragma once

#include "fem/assembly/space.h"

/* Collective. The values of the basis of `from` at the nodes of `to`. */
Error *assemble_interpolation(Pool *pool, const Grid *grid, const Space *to, const Space *from,
                              Matrix *matrix);
