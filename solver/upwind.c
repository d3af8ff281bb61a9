/* Pairs each entry with its mirror image, and adds the diffusion that the pair lacks. */
#include "solver/upwind.h"

#include <math.h>

#include "sparse/matrix_build.h"
#include "sparse/matrix_combine.h"

/* All of it blurs the operator and costs a fifth more iterations; with half, the sweeps diverge. */
static const double UPWIND_SHARE = 0.8;

static void upwinded_row(const void *context, int32_t i, Row *row) {
    const Matrix *pairs = context;
    double added = 0;
    for (int64_t e = pairs->start[i]; e < pairs->start[i + 1]; e++) {
        double own = pairs->value[2 * e], mirrored = pairs->value[2 * e + 1];
        double convection = fabs(own - mirrored) / 2, diffusion = -(own + mirrored) / 2;
        double lacking = convection - (diffusion > 0 ? diffusion : 0);
        lacking = lacking > 0 ? UPWIND_SHARE * lacking : 0;
        *row_entry(row, pairs->column[e], 1) += own - lacking;
        added += lacking;
    }
    *row_entry(row, i, 1) += added;
}

Error *upwind(Pool *pool, const Matrix *a, Matrix *upwinded) {
    SCRATCH(scratch);
    Matrix transposed, pairs;
    TRY(matrix_transpose(scratch, a, &transposed));
    TRY(matrix_pair(scratch, a, &transposed, &pairs));
    matrix_free(scratch, &transposed);
    return matrix_build(pool, &(MatrixRecipe){a->rows, 1, 1, &pairs.columns, upwinded_row, &pairs},
                        upwinded);
}
