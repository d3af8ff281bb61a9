/* The cheap measure of the default solver: -a_ij / sqrt(a_ii a_jj) is strong if it is a fair part
 * of the largest such value in row i or in row j. */
#include "solver/coarsening/strength.h"

#include <math.h>

#include "base/threads.h"

static const float THRESHOLD = 0.25F;

Error *strength_relative(const Matrix *a, const double *kernel, float *strength) {
    SCRATCH(scratch);
    (void)kernel;
    double *scale;
    float *bar;
    NEW(scratch, scale, halo_size(&a->columns));
    NEW(scratch, bar, halo_size(&a->columns));
    matrix_diagonal(a, scale);
    bool threaded = threads_parts(matrix_entries(a)) > 1;
#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < a->rows; i++)
        scale[i] = scale[i] > 0 ? 1 / sqrt(scale[i]) : 0;
    halo_update(&a->columns, sizeof *scale, scale);

#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < a->rows; i++) {
        float largest = 0;
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            strength[e] = (float)(-a->value[e] * scale[i] * scale[a->column[e]]);
            largest = strength[e] > largest ? strength[e] : largest;
        }
        bar[i] = THRESHOLD * largest;
    }
    halo_update(&a->columns, sizeof *bar, bar);
#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < a->rows; i++)
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            float lower = bar[i] < bar[a->column[e]] ? bar[i] : bar[a->column[e]];
            strength[e] = strength[e] > lower ? strength[e] : 0;
        }
    return NULL;
}
