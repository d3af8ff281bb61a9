/* Finds the velocities that the caller's boundary conditions give, as rows of A that hold nothing
 * but their diagonal. Such a row says a_ii u_i = f_i, whatever B has in that column. */
#pragma once

#include "sparse/matrix.h"

typedef struct {
    bool *given;       /* for each of this rank's rows of A */
    double *diagonal;  /* likewise */
    int64_t count;     /* over all ranks */
    Matrix in_a, in_b; /* the entries in the given columns, which move to the right-hand side;
                          absent if there are none */
} UnitRows;

/* Collective. `a` and `b` are as imported. It refuses a diagonal that is zero or changes sign. */
Error *unit_rows_find(Pool *pool, const Matrix *a, const Matrix *b, UnitRows *rows);
