#include "solver/sliced_saddle.h"

Error *sliced_saddle_create(Pool *pool, const Saddle *k, int use, SlicedSaddle *sliced) {
    SCRATCH(scratch);
    *sliced = (SlicedSaddle){.comm = k->a.columns.comm,
                             .components = saddle_components(k),
                             .velocity_size = saddle_velocity_size(k),
                             .size = saddle_size(k)};
    Matrix bt;
    TRY(matrix_transpose(scratch, &k->b, &bt));
    TRY(sliced_create(pool, &bt, 1, use, &sliced->bt));
    pool_clear(scratch);
    TRY(sliced_create(pool, &k->b, 1, use, &sliced->b));
    return sliced_create(pool, &k->a, sliced->components, use | SLICED_SWEEPS, &sliced->a);
}

void sliced_saddle_product(const SlicedSaddle *k, float scale, const float *x, const float *base,
                           float *y) {
    size_t p = k->velocity_size;
    sliced_product(&k->a, scale, x, base, y);
    sliced_product(&k->bt, scale, x + p, y, y);
    sliced_product(&k->b, scale, x, base ? base + p : NULL, y + p);
}

void sliced_saddle_exact_product(const SlicedSaddle *k, const float *x, double *y) {
    size_t p = k->velocity_size;
    sliced_exact_product(&k->a, x, false, y);
    sliced_exact_product(&k->bt, x + p, true, y);
    sliced_exact_product(&k->b, x, false, y + p);
}
