/* Rewrites imported matrices in the solver's numbering and blocks, times a scale, and without the
 * given velocities. Every function is collective. */
#pragma once

#include "solver/library/numbering.h"

/* Between spaces of one width, such as A or a mass matrix: the mean of the free components. If
 * `coupling` is not NULL it receives what the mean leaves out, or is absent if that is nothing. */
Error *translate_shared(Pool *pool, const Matrix *m, const Numbering *rows,
                        const Numbering *columns, double scale, Matrix *mean, Matrix *coupling);

/* From velocities to pressures, in blocks of 1 x width. */
Error *translate_divergence(Pool *pool, const Matrix *m, const Numbering *pressures,
                            const Numbering *velocities, double scale, Matrix *divergence);
