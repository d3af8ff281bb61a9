/* Between ranks a sweep is a Jacobi step, which diverges where a border cuts strong couplings, as
 * in a boundary layer. Rows on such a border are therefore relaxed with a larger diagonal, as in
 * an l1 smoother. The single-precision slices hold that
 * diagonal, and the excess is taken back as if it were one more entry of the border. */
#include "sparse/slicing.h"

#include <math.h>

/* With d a row's diagonal and g the sum of its |ghost entries|, a sweep of weight w converges if
 * the diagonal that it divides by is above w (d + g) / 2. This allows for w up to 1.4. */
static const double DIAGONAL_SHARE = 0.7;

static float excess_of(const Matrix *m, int32_t i) {
    double diagonal = 0, ghosts = 0;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++) {
        diagonal += m->column[e] == i ? m->value[e] : 0;
        ghosts += m->column[e] >= m->columns.owned ? fabs(m->value[e]) : 0;
    }
    return (float)fmax(DIAGONAL_SHARE * (diagonal + ghosts), diagonal) - (float)diagonal;
}

Error *sliced_guard_border(Pool *pool, const Matrix *m, Sliced *sliced) {
    SCRATCH(scratch);
    SlicedBorder *border = &sliced->border;
    if (border->entries.rows == 0)
        return NULL;
    float *of_row;
    NEW_ZERO(scratch, of_row, m->rows);
    NEW(pool, border->excess, border->entries.rows);
    for (int32_t k = 0; k < border->entries.rows; k++)
        of_row[border->row[k]] = border->excess[k] = excess_of(m, border->row[k]);
#pragma omp parallel for schedule(static) if (sliced->parts > 1)
    for (int32_t s = 0; s < sliced->slices; s++)
        for (int lane = 0; lane < SLICE_ROWS; lane++)
            sliced->value[sliced->start[s] * SLICE_ROWS + lane] +=
                of_row[sliced->row[(size_t)s * SLICE_ROWS + lane] / sliced->shape.per_row];
    return NULL;
}

void sliced_take_back_excess(const SlicedBorder *border, int components, float scale,
                             const float *x, float *y) {
    for (int32_t k = 0; border->excess && k < border->entries.rows; k++) {
        size_t first = (size_t)border->row[k] * components;
        for (size_t i = first; i < first + components; i++)
            y[i] -= scale * border->excess[k] * x[i];
    }
}
