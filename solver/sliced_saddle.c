/* Slices the parts of K, and applies them one after the other. */
#include "solver/sliced_saddle.h"

#include "sparse/matrix_combine.h"

static Error *slice_coupled(Pool *pool, const Saddle *k, SlicedUse a_use, SlicedSaddle *sliced) {
    SCRATCH(scratch);
    const Matrix *coupling = &k->coupling;
    assert(coupling->block_rows == sliced->components && coupling->rows == k->a.rows);
    bool *coupled, *scalar;
    NEW(scratch, coupled, k->a.rows);
    NEW(scratch, scalar, k->a.rows);
    for (int32_t i = 0; i < k->a.rows; i++) {
        coupled[i] =
            k->coupled_anyway ? k->coupled_anyway[i] : coupling->start[i + 1] > coupling->start[i];
        scalar[i] = !coupled[i];
    }
    Matrix blocks;
    TRY(matrix_sum(scratch, &k->a, coupling, coupled, &blocks));
    TRY(sliced_create_rows(pool, &blocks, coupled, 1, SLICED_SWEEPS, &sliced->blocks));
    TRY(sliced_create_rows(pool, &k->a, scalar, sliced->components, a_use, &sliced->a));
    return matrix_exists(&k->projector) ? sliced_hold(pool, &k->projector, &sliced->a) : NULL;
}

static Error *slice_pressure_parts(Pool *pool, const Saddle *k, SlicedSaddle *sliced) {
    SCRATCH(scratch);
    Matrix bt;
    TRY(matrix_transpose(scratch, &k->b, &bt));
    TRY(sliced_create(pool, &bt, 1, SLICED_PLAIN, &sliced->bt));
    pool_clear(scratch);
    if (sliced->has_c)
        TRY(sliced_create(pool, &k->c, 1, SLICED_PLAIN, &sliced->c));
    return sliced_create(pool, &k->b, 1, SLICED_PLAIN, &sliced->b);
}

Error *sliced_saddle_create(Pool *pool, const Saddle *k, SlicedUse a_use, SlicedSaddle *sliced) {
    assert(matrix_width(&k->a) == 1 && k->b.block_rows <= 1);
    *sliced = (SlicedSaddle){.comm = k->a.columns.comm,
                             .components = saddle_components(k),
                             .velocity_size = saddle_velocity_size(k),
                             .size = saddle_size(k),
                             .has_pressures = saddle_has_pressures(k),
                             .has_blocks = matrix_exists(&k->coupling),
                             .has_c = matrix_exists(&k->c)};
    if (sliced->has_pressures)
        TRY(slice_pressure_parts(pool, k, sliced));
    if (sliced->has_blocks)
        return slice_coupled(pool, k, a_use, sliced);
    return sliced_create(pool, &k->a, sliced->components, a_use, &sliced->a);
}

SlicedSaddle sliced_saddle_without_pressures(const Sliced *a) {
    size_t size = (size_t)a->rows * a->shape.per_row;
    return (SlicedSaddle){.comm = a->border.entries.columns.comm,
                          .components = a->shape.per_row,
                          .velocity_size = size,
                          .size = size,
                          .a = *a};
}

void sliced_saddle_momentum(const SlicedSaddle *k, float scale, const float *u, const float *base,
                            float *y) {
    sliced_product(&k->a, scale, u, base, y);
    if (k->has_blocks)
        sliced_product(&k->blocks, scale, u, base, y);
}

void sliced_saddle_continuity(const SlicedSaddle *k, float scale, const float *x, const float *base,
                              float *y) {
    sliced_product(&k->b, scale, x, base, y);
    if (k->has_c)
        sliced_product(&k->c, -scale, x + k->velocity_size, y, y);
}

void sliced_saddle_product(const SlicedSaddle *k, float scale, const float *x, const float *base,
                           float *y) {
    size_t p = k->velocity_size;
    sliced_saddle_momentum(k, scale, x, base, y);
    if (!k->has_pressures)
        return;
    sliced_product(&k->bt, scale, x + p, y, y);
    sliced_saddle_continuity(k, scale, x, base ? base + p : NULL, y + p);
}

void sliced_saddle_sweep(const SlicedSaddle *k, Sweep how, float *f, float *u) {
    if (k->has_blocks && how.backward)
        sliced_sweep(&k->blocks, how, f, u);
    sliced_sweep(&k->a, how, f, u);
    if (k->has_blocks && !how.backward)
        sliced_sweep(&k->blocks, how, f, u);
}
