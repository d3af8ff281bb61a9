/* The diagonals that sweeps divide by.
 *
 * Between ranks a sweep is a Jacobi step, which diverges where a border cuts strong couplings, as
 * in a boundary layer. Rows on such a border are therefore relaxed with a larger diagonal, as in an
 * l1 smoother. Scalar slices hold that diagonal, and the excess is taken back as if it were one
 * more entry of the border. Slices of blocks have it only in their inverses. */
#include "sparse/sliced_diagonal.h"

#include <math.h>

/* With d a row's diagonal and g the sum of its |ghost entries|, a sweep of weight w converges if
 * the diagonal that it divides by is above w (d + g) / 2. This allows for w up to 1.4. */
static const double DIAGONAL_SHARE = 0.7;

/* This share of its trace on its diagonal keeps a singular block from amplifying rounding errors.
 */
static const double BLOCK_SHIFT = 1e-5;

/* Of a multiple of the identity, the size of that multiple. */
static double entry_size(const Matrix *m, int64_t e) {
    int width = matrix_width(m);
    double squares = 0;
    for (int k = 0; k < width; k++)
        squares += m->value[e * width + k] * m->value[e * width + k];
    return sqrt(squares / m->block_rows);
}

static float excess_of(const Matrix *m, int32_t i) {
    double diagonal = 0, ghosts = 0;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++) {
        diagonal += m->column[e] == i ? entry_size(m, e) : 0;
        ghosts += m->column[e] >= m->columns.owned ? entry_size(m, e) : 0;
    }
    return (float)fmax(DIAGONAL_SHARE * (diagonal + ghosts), diagonal) - (float)diagonal;
}

static Error *enlarge_scalars(Pool *pool, const Matrix *m, Sliced *sliced) {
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

/* By cofactors, with a 2 x 2 block set into the identity. Stores by columns, and leaves zeros for a
 * block of zeros. */
static void invert_diagonal_block(const Matrix *m, int32_t i, float *inverse) {
    int d = m->block_rows;
    double a[3][3] = {[2][2] = d == 2}, cofactor[3][3], determinant = 0;
    double excess = m->columns.ghosts ? excess_of(m, i) : 0;
    for (int64_t e = m->start[i]; e < m->start[i + 1]; e++)
        for (int k = 0; m->column[e] == i && k < d * d; k++)
            a[k / d][k % d] = m->value[e * d * d + k] + (k / d == k % d ? excess : 0);
    double trace = a[0][0] + a[1][1] + (d == 3 ? a[2][2] : 0);
    for (int k = 0; k < d; k++)
        a[k][k] += BLOCK_SHIFT * trace;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 3; c++)
            cofactor[r][c] = a[(r + 1) % 3][(c + 1) % 3] * a[(r + 2) % 3][(c + 2) % 3] -
                             a[(r + 1) % 3][(c + 2) % 3] * a[(r + 2) % 3][(c + 1) % 3];
    for (int c = 0; c < 3; c++)
        determinant += a[0][c] * cofactor[0][c];
    for (int k = 0; k < d * d; k++)
        inverse[k] = determinant == 0 ? 0 : (float)(cofactor[k / d][k % d] / determinant);
}

static Error *invert_blocks(Pool *pool, const Matrix *m, Sliced *sliced) {
    size_t places = (size_t)sliced->slices * SLICE_ROWS, width = matrix_width(m);
    NEW_ZERO(pool, sliced->inverse_diagonal, places * width + SLICED_SLACK);
#pragma omp parallel for schedule(static) if (sliced->parts > 1)
    for (size_t place = 0; place < places; place++)
        invert_diagonal_block(m, sliced->row[place] / m->block_rows,
                              &sliced->inverse_diagonal[place * width]);
    return NULL;
}

Error *sliced_prepare_diagonal(Pool *pool, const Matrix *m, Sliced *sliced) {
    return (matrix_width(m) == 1 ? enlarge_scalars : invert_blocks)(pool, m, sliced);
}

void sliced_take_back_excess(const SlicedBorder *border, int components, float scale,
                             const float *x, float *y) {
    for (int32_t k = 0; border->excess && k < border->entries.rows; k++) {
        size_t first = (size_t)border->row[k] * components;
        for (size_t i = first; i < first + components; i++)
            y[i] -= scale * border->excess[k] * x[i];
    }
}
