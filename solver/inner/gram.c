/* Scales the rows of B^T, and multiplies B by them. */
#include "solver/inner/gram.h"

#include "base/threads.h"

Error *gram_matrix(Pool *pool, const Matrix *b, const double *weight, Matrix *gram) {
    SCRATCH(scratch);
    Matrix bt;
    TRY(matrix_transpose(scratch, b, &bt));
    int width = matrix_width(&bt);
    if (weight) {
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(&bt)) > 1)
        for (int32_t i = 0; i < bt.rows; i++)
            for (int64_t k = bt.start[i] * width; k < bt.start[i + 1] * width; k++)
                bt.value[k] *= weight[i];
    }
    return matrix_multiply(pool, b, &bt, gram);
}
