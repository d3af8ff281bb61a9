/* The cheap measure of the default solver: -a_ij / sqrt(a_ii a_jj) is strong if it passes the bars
 * of both row i and row j, or is row i's largest, which keeps a row from staying alone for ever.
 *
 * A row's bar is a fair part of its largest such value, and above its largest positive entry too.
 * On stretched quadratic cells, large entries across the direction of strong coupling come in pairs
 * of opposite sign that cancel; aggregates that followed them would lose the smooth errors. */
#include "solver/coarsening/strength.h"

#include <math.h>

#include "base/threads.h"

static float bar_of_row(float most_negative, float most_positive) {
    return fmaxf(0.25F * most_negative, fminf(1.05F * most_positive, 0.9F * most_negative));
}

/* By bits, or the compiler makes it a branch, which cannot be predicted. */
static float zero_unless(bool keep, float value) {
    union {
        float value;
        uint32_t bits;
    } number = {value};
    number.bits &= -(uint32_t)keep;
    return number.value;
}

Error *strength_relative(const Matrix *a, const double *kernel, float *strength) {
    SCRATCH(scratch);
    (void)kernel;
    double *scale;
    float *bar, *strongest;
    NEW(scratch, scale, halo_size(&a->columns));
    NEW(scratch, bar, halo_size(&a->columns));
    NEW(scratch, strongest, a->rows);
    matrix_diagonal(a, scale);
    bool threaded = threads_parts(matrix_entries(a)) > 1;
#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < a->rows; i++)
        scale[i] = scale[i] > 0 ? 1 / sqrt(scale[i]) : 0;
    halo_update(&a->columns, sizeof *scale, scale);

#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < a->rows; i++) {
        float largest = 0, smallest = 0;
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            strength[e] = (float)(-a->value[e] * scale[i] * scale[a->column[e]]);
            strength[e] = a->column[e] == i ? 0 : strength[e];
            largest = strength[e] > largest ? strength[e] : largest;
            smallest = strength[e] < smallest ? strength[e] : smallest;
        }
        strongest[i] = largest;
        bar[i] = bar_of_row(largest, -smallest);
    }
    halo_update(&a->columns, sizeof *bar, bar);
#pragma omp parallel for schedule(static) if (threaded)
    for (int32_t i = 0; i < a->rows; i++)
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++) {
            float higher = bar[i] > bar[a->column[e]] ? bar[i] : bar[a->column[e]];
            bool strong = (strength[e] > higher) | (strength[e] == strongest[i]);
            strength[e] = zero_unless(strong, strength[e]);
        }
    return NULL;
}
