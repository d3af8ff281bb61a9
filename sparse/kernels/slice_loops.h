/* The loops over slices. Each is inlined once for each shape, so that the tests on the shape fold
 * away and the sums of a slice stay in registers. */
#pragma once

#include <stddef.h>

#include "sparse/kernels/kernels.h"
#include "sparse/kernels/pack.h"

INLINE int terms_of(int per_row, int per_column) {
    return per_row > per_column ? per_row : per_column;
}

INLINE int width_of(int per_row, int per_column) {
    return per_row == per_column ? 1 : terms_of(per_row, per_column);
}

INLINE int packs_per_slice(int terms) {
    return SLICE_ROWS / rows_per_pack(terms);
}

/* These loops have too many instructions between two cache lines for the processor to look far
 * enough ahead by itself. `heading` is 1, or -1 if the slices are taken backward. */
INLINE void prefetch_step(const int32_t *column, const void *value, ptrdiff_t step_bytes,
                          int heading) {
    enum { STEPS_AHEAD = 48, STEPS_BEHIND = 96 }; /* a slice's own steps always run forward */
    ptrdiff_t steps = heading > 0 ? STEPS_AHEAD : -STEPS_BEHIND;
    __builtin_prefetch(column + steps * SLICE_ROWS);
    for (ptrdiff_t at = 0; at < step_bytes; at += 64)
        __builtin_prefetch((const char *)value + steps * step_bytes + at);
}

/* Within a window the rows come in no order, so the processor cannot see that a vector is streamed.
 */
INLINE void prefetch_next_windows(const float *now, int heading) {
    enum { NUMBERS_AHEAD = 6000, INTO_SECOND_LEVEL = 2 };
    __builtin_prefetch(now + (ptrdiff_t)heading * NUMBERS_AHEAD, 0, INTO_SECOND_LEVEL);
}

/* For each pack, the sum of value times x over the steps `begin` .. `end`. */
INLINE void sum_steps(const Sliced *m, int64_t begin, int64_t end, const float *x, Pack *sum,
                      int per_row, int per_column, int heading) {
    int terms = terms_of(per_row, per_column), width = width_of(per_row, per_column);
    UNROLL_PACKS for (int k = 0; k < packs_per_slice(terms); k++) sum[k] = (Pack){0};
    for (int64_t step = begin; step < end; step++) {
        const int32_t *column = &m->column[step * SLICE_ROWS];
        const float *value = &m->value[step * SLICE_ROWS * width];
        prefetch_step(column, value, (ptrdiff_t)sizeof *value * SLICE_ROWS * width, heading);
        if (per_column == 2)
            prefetch_next_windows(&x[column[0]], heading);
        UNROLL_PACKS for (int k = 0; k < packs_per_slice(terms); k++) sum[k] +=
            step_values(value, k, width, terms) *
            gather(x, &column[k * rows_per_pack(terms)], per_column, terms);
    }
}

/* For a divergence: adds up the terms of each row, which leaves packs of four rows. */
INLINE void add_terms(Pack *sum, int terms) {
    UNROLL_PACKS for (int k = 0; k < 2; k++) {
        const Pack *s = &sum[k * 4 / rows_per_pack(terms)];
        if (terms == 2)
            sum[k] = __builtin_shufflevector(s[0], s[1], 0, 2, 4, 6) +
                     __builtin_shufflevector(s[0], s[1], 1, 3, 5, 7);
        else
            sum[k] = (Pack){s[0][0], s[1][0], s[2][0], s[3][0]} +
                     (Pack){s[0][1], s[1][1], s[2][1], s[3][1]} +
                     (Pack){s[0][2], s[1][2], s[2][2], s[3][2]};
    }
}

INLINE void product_slices(Sliced m, Range slices, float scale, const float *x, const float *base,
                           float *y, BlockShape shape) {
    int per_row = shape.per_row, per_column = shape.per_column;
    for (size_t s = slices.begin; s < (size_t)slices.end; s++) {
        Pack sum[SLICE_ROWS];
        sum_steps(&m, m.start[s], m.start[s + 1], x, sum, per_row, per_column, 1);
        if (per_column > per_row)
            add_terms(sum, per_column);
        /* All loads come before all stores, so a repeated row gets the same value twice. */
        const int32_t *row = &m.row[s * SLICE_ROWS];
        UNROLL_PACKS for (int k = 0; k < packs_per_slice(per_row); k++) {
            sum[k] *= scale;
            if (base)
                sum[k] += gather(base, &row[k * rows_per_pack(per_row)], per_row, per_row);
        }
        UNROLL_PACKS for (int k = 0; k < packs_per_slice(per_row); k++)
            scatter(y, &row[k * rows_per_pack(per_row)], per_row, sum[k]);
    }
}

static void product(const Sliced *m, Range slices, float scale, const float *x, const float *base,
                    float *y) {
    unsigned mode = flush_denormals();
    CALL_WITH_THIN_SHAPE(m->shape, product_slices, *m, slices, scale, x, base, y);
    restore_denormals(mode);
}

INLINE void project_held_rows(const Sliced *m, Range slices, float *x, int d) {
    for (int32_t h = m->first_held[slices.begin]; h < m->first_held[slices.end]; h++) {
        const HeldRow *held = &m->held[h];
        float *u = &x[held->place];
        Pack free = {0};
        UNROLL_PACKS for (int c = 0; c < d; c++) free += load_pack(&held->free[c * d]) * u[c];
        UNROLL_PACKS for (int c = 0; c < d; c++) u[c] = free[c];
    }
}

static void project_held(const Sliced *m, Range slices, float *x) {
    if (m->shape.per_row == 2)
        project_held_rows(m, slices, x, 2);
    else
        project_held_rows(m, slices, x, 3);
}

INLINE int heading_of(Sweep how) {
    return how.backward ? -1 : 1;
}

INLINE int32_t slice_in_turn(Range slices, Sweep how, int32_t done) {
    return how.backward ? slices.end - 1 - done : slices.begin + done;
}

INLINE void sweep_slices(Sliced m, Range slices, Sweep how, const float *b, float *x,
                         int components) {
    int per_pack = rows_per_pack(components);
    float weight = how.weight;
    for (int32_t done = 0; done < slices.end - slices.begin; done++) {
        int32_t s = slice_in_turn(slices, how, done);
        const int32_t *row = &m.column[m.start[s] * SLICE_ROWS];
        const float *diagonal = &m.value[m.start[s] * SLICE_ROWS];
        for (int lane = 0; lane < SLICE_ROWS; lane += 2)
            prefetch_next_windows(&b[row[lane]], heading_of(how));
        float step[SLICE_ROWS];
        for (int lane = 0; lane < SLICE_ROWS; lane++)
            step[lane] = weight / diagonal[lane];
        Pack sum[SLICE_ROWS];
        sum_steps(&m, m.start[s] + 1, m.start[s + 1], x, sum, components, components,
                  heading_of(how));
        UNROLL_PACKS for (int k = 0; k < packs_per_slice(components); k++) {
            Pack rest = gather(b, &row[k * per_pack], components, components) - sum[k];
            sum[k] = rest * step_values(step, k, 1, components) +
                     (1 - weight) * gather(x, &row[k * per_pack], components, components);
        }
        UNROLL_PACKS for (int k = 0; k < packs_per_slice(components); k++)
            scatter(x, &row[k * per_pack], components, sum[k]);
        if (m.held)
            project_held_rows(&m, (Range){s, s + 1}, x, components);
    }
}

INLINE void sweep_components(const Sliced *m, Range slices, Sweep how, const float *b, float *x) {
    if (m->shape.per_row == 1)
        sweep_slices(*m, slices, how, b, x, 1);
    else if (m->shape.per_row == 2)
        sweep_slices(*m, slices, how, b, x, 2);
    else
        sweep_slices(*m, slices, how, b, x, 3);
}

/* With the direction as a constant, so that the prefetches need no registers. */
static void sweep(const Sliced *m, Range slices, Sweep how, const float *b, float *x) {
    unsigned mode = flush_denormals();
    if (how.backward)
        sweep_components(m, slices, (Sweep){how.weight, .backward = true}, b, x);
    else
        sweep_components(m, slices, (Sweep){how.weight, .backward = false}, b, x);
    restore_denormals(mode);
}

INLINE void border_rows(const SlicedBorder *border, Range rows, double scale, float *y,
                        BlockShape shape) {
    int per_row = shape.per_row, per_column = shape.per_column;
    int terms = shape_terms(shape), width = shape.width;
    const Matrix m = border->entries;
    for (int32_t i = rows.begin; i < rows.end; i++) {
        double sum[3] = {0};
        for (int64_t e = m.start[i]; e < m.start[i + 1]; e++)
            for (int k = 0; k < terms; k++)
                sum[shape_term_row(shape, k)] +=
                    m.value[e * width + k % width] *
                    border->ghosts[(size_t)m.column[e] * per_column + k % per_column];
        size_t first = (size_t)border->row[i] * per_row;
        for (int k = 0; k < per_row; k++)
            y[first + k] += (float)(scale * sum[k]);
    }
}

static void add_border(const SlicedBorder *border, Range rows, BlockShape shape, double scale,
                       float *y) {
    CALL_WITH_SHAPE(shape, border_rows, border, rows, scale, y);
}
