/* Moving rows between ranks; see also matrix_collect. Every function is collective. */
#pragma once

#include "sparse/matrix.h"

/* `m` with a row added for each ghost of `rows`, fetched from its owner. On one rank `extended` is
 * `m` itself, not a copy. */
Error *matrix_with_ghost_rows(Pool *pool, const Matrix *m, const Halo *rows, Matrix *extended);

/* Those rows alone, which saves copying `m`. Their columns have provisional numbers: those of `m`,
 * and then the ghosts that `m` does not have. */
typedef struct {
    Matrix rows;
    int32_t *final_ghost; /* for each provisional ghost, its local index in rows.columns */
} GhostRows;

Error *matrix_ghost_rows(Pool *pool, const Matrix *m, const Halo *rows, GhostRows *fetched);

/* Gives a matrix that was built with the provisional numbers the final ones. Not collective. */
void matrix_finalize_columns(const GhostRows *fetched, Matrix *m);
