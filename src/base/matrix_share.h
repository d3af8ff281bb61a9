/* Moving rows between ranks; see also matrix_collect. */
#pragma once

#include "base/matrix.h"

/* Collective. `m` with a row added for each ghost of `rows`, fetched from its owner. On one rank
 * `extended` is `m` itself, not a copy. */
Error *matrix_with_ghost_rows(Pool *pool, const Matrix *m, const Halo *rows, Matrix *extended);
