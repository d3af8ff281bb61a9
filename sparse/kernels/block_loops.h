/* The loops over slices of d x d blocks. A pack holds the components of one row, and a block is
 * stored by columns, so that each column is one load. The lanes past d are carried along and never
 * stored. */
#pragma once

#include "sparse/kernels/slice_loops.h"

/* A 2 x 2 block fills one pack, whose two halves are still to be added. */
INLINE Pack block_terms(const float *block, const float *x, int d) {
    if (d == 2) {
        const Pack pair = (Pack)(PairOfPairs){load_pair(x)};
        return load_pack(block) * __builtin_shufflevector(pair, pair, 0, 0, 1, 1);
    }
    return load_pack(block) * x[0] + load_pack(&block[3]) * x[1] + load_pack(&block[6]) * x[2];
}

INLINE Pack add_block_terms(Pack terms, int d) {
    return d == 2 ? terms + __builtin_shufflevector(terms, terms, 2, 3, 2, 3) : terms;
}

/* Each row of slice `s` times x. */
INLINE void sum_blocks(const Sliced *m, size_t s, const float *x, Pack sum[SLICE_ROWS], int d,
                       int heading) {
    UNROLL_PACKS for (int lane = 0; lane < SLICE_ROWS; lane++) sum[lane] = (Pack){0};
    for (int64_t step = m->start[s]; step < m->start[s + 1]; step++) {
        const int32_t *column = &m->column[step * SLICE_ROWS];
        const float *value = &m->value[step * SLICE_ROWS * d * d];
        prefetch_step(column, value, (ptrdiff_t)sizeof *value * SLICE_ROWS * d * d, heading);
        prefetch_next_windows(&x[column[0]], heading);
        UNROLL_PACKS for (int lane = 0; lane < SLICE_ROWS; lane++) sum[lane] +=
            block_terms(&value[lane * d * d], &x[column[lane]], d);
    }
    UNROLL_PACKS for (int lane = 0; lane < SLICE_ROWS; lane++) sum[lane] =
        add_block_terms(sum[lane], d);
}

INLINE Pack load_row(const float *x, int d) {
    return d == 3 ? load_pack(x) : (Pack){x[0], x[1]};
}

/* After all of a slice's loads, so that a repeated row gets the same value twice. */
INLINE void store_rows(const int32_t *row, const Pack value[SLICE_ROWS], float *y, int d) {
    UNROLL_PACKS for (int lane = 0; lane < SLICE_ROWS; lane++) {
        UNROLL_PACKS for (int c = 0; c < d; c++) y[row[lane] + c] = value[lane][c];
    }
}

INLINE void block_product_slices(Sliced m, Range slices, float scale, const float *x,
                                 const float *base, float *y, int d) {
    for (size_t s = slices.begin; s < (size_t)slices.end; s++) {
        const int32_t *row = &m.row[s * SLICE_ROWS];
        Pack sum[SLICE_ROWS];
        sum_blocks(&m, s, x, sum, d, 1);
        UNROLL_PACKS for (int lane = 0; lane < SLICE_ROWS; lane++) sum[lane] =
            base ? scale * sum[lane] + load_row(&base[row[lane]], d) : scale * sum[lane];
        store_rows(row, sum, y, d);
    }
}

static void block_product(const Sliced *m, Range slices, float scale, const float *x,
                          const float *base, float *y) {
    unsigned mode = flush_denormals();
    if (m->shape.per_row == 2)
        block_product_slices(*m, slices, scale, x, base, y, 2);
    else
        block_product_slices(*m, slices, scale, x, base, y, 3);
    restore_denormals(mode);
}

INLINE void block_sweep_slices(Sliced m, Range slices, Sweep how, const float *b, float *x, int d) {
    for (int32_t done = 0; done < slices.end - slices.begin; done++) {
        size_t s = slice_in_turn(slices, how, done);
        const int32_t *row = &m.row[s * SLICE_ROWS];
        Pack sum[SLICE_ROWS];
        sum_blocks(&m, s, x, sum, d, heading_of(how));
        UNROLL_PACKS for (int lane = 0; lane < SLICE_ROWS; lane++) {
            Pack residual = load_row(&b[row[lane]], d) - sum[lane];
            const float *inverse = &m.inverse_diagonal[(s * SLICE_ROWS + lane) * d * d];
            Pack step = add_block_terms(
                block_terms(inverse, (float[]){residual[0], residual[1], residual[2]}, d), d);
            sum[lane] = load_row(&x[row[lane]], d) + how.weight * step;
        }
        store_rows(row, sum, x, d);
    }
}

static void block_sweep(const Sliced *m, Range slices, Sweep how, const float *b, float *x) {
    unsigned mode = flush_denormals();
    if (m->shape.per_row == 2)
        block_sweep_slices(*m, slices, how, b, x, 2);
    else
        block_sweep_slices(*m, slices, how, b, x, 3);
    restore_denormals(mode);
}
