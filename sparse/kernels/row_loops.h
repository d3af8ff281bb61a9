/* The loops over the rows of an assembled matrix, for mixed.h. A wide pack holds the components of
 * one node; the lanes past them are carried along and never stored. */
#pragma once

#include "sparse/kernels/kernels.h"
#include "sparse/kernels/pack.h"

/* As in the slices, the processor does not look far enough ahead by itself. */
INLINE void prefetch_entry(const Matrix *m, int64_t e, int width) {
    enum { VALUES_AHEAD = 256 };
    __builtin_prefetch(&m->value[e * width] + VALUES_AHEAD);
    if (width > 8)
        __builtin_prefetch(&m->value[e * width] + VALUES_AHEAD + 8);
}

INLINE void prefetch_columns(const Matrix *m, int64_t e) {
    enum { COLUMNS_AHEAD = 256 };
    __builtin_prefetch(&m->column[e] + COLUMNS_AHEAD);
}

/* Rows that follow each other take about the same columns, but in no order that it could foresee.
 */
INLINE void prefetch_onward(const void *now) {
    enum { BYTES_AHEAD = 4096 };
    __builtin_prefetch((const char *)now + BYTES_AHEAD);
}

/* Sets `wide` to `count` numbers of a vector, or to one number in every lane. */
INLINE void widen(const float *x, int count, WidePack *wide) {
    const Pack pack = count == 1 ? (Pack){x[0], x[0], x[0], x[0]} : load_pack(x);
    *wide = (WidePack){pack[0], pack[1], pack[2], pack[3]};
}

/* An entry's values stand in runs that each fill a pack: the rows of its block, or its one column.
 */
INLINE int run_length(BlockShape shape) {
    return shape.width == 1 ? 1 : shape.per_column == 1 ? shape.per_row : shape.per_column;
}

INLINE void add_entry(const double *value, const float *x, BlockShape shape, WidePack sum[3]) {
    const int length = run_length(shape);
    WidePack wide;
    widen(x, shape.per_column, &wide);
    UNROLL_PACKS for (int run = 0; run < shape.width / length; run++) {
        const double *v = &value[run * length];
        if (length == 1)
            sum[run] += v[0] * wide;
        else
            sum[run] += (WidePack){v[0], v[1], length == 3 ? v[2] : 0} * wide;
    }
}

/* Component c of a row's product. */
INLINE double row_total(const WidePack sum[3], int c, BlockShape shape) {
    if (shape.width == 1 || shape.per_column == 1)
        return sum[0][c];
    return sum[c][0] + sum[c][1] + (shape.per_column == 3 ? sum[c][2] : 0);
}

INLINE void mixed_rows(const Matrix m, Range rows, double scale, const float *x, bool add,
                       double *y, BlockShape shape) {
    const size_t width = shape.width, per_column = shape.per_column;
    for (size_t i = rows.begin; i < (size_t)rows.end; i++) {
        int64_t e = m.start[i];
        const int64_t end = m.start[i + 1];
        if (add && e == end)
            continue;
        prefetch_columns(&m, e);
        WidePack sum[3] = {{0}}, odd[3] = {{0}}; /* two sums, which do not wait for each other */
        for (; e + 1 < end; e += 2) {
            prefetch_entry(&m, e, shape.width);
            prefetch_onward(&x[m.column[e] * per_column]);
            add_entry(&m.value[e * width], &x[m.column[e] * per_column], shape, sum);
            add_entry(&m.value[(e + 1) * width], &x[m.column[e + 1] * per_column], shape, odd);
        }
        if (e < end)
            add_entry(&m.value[e * width], &x[m.column[e] * per_column], shape, sum);
        UNROLL_PACKS for (int run = 0; run < 3; run++) sum[run] += odd[run];
        double *out = &y[i * shape.per_row];
        UNROLL_PACKS for (int c = 0; c < shape.per_row; c++) out[c] =
            (add ? out[c] : 0) + scale * row_total(sum, c, shape);
    }
}

static void mixed_product(const Matrix *m, Range rows, BlockShape shape, double scale,
                          const float *x, bool add, double *y) {
    CALL_WITH_SHAPE(shape, mixed_rows, *m, rows, scale, x, add, y);
}

INLINE void mixed_pair_rows(const Matrix m, Range rows, Range columns, const float *u,
                            const float *p, double *of_rows, double *restrict of_columns, int d) {
    const BlockShape shape = {1, d, d};
    for (size_t i = rows.begin; i < (size_t)rows.end; i++) {
        const double factor = p[i];
        WidePack sum[3] = {{0}};
        prefetch_columns(&m, m.start[i]);
        for (int64_t e = m.start[i], end = m.start[i + 1]; e < end; e++) {
            if (!range_holds(columns, m.column[e]))
                continue;
            const size_t place = (size_t)m.column[e] * d;
            prefetch_entry(&m, e, d);
            prefetch_onward(&u[place]);
            prefetch_onward(&of_columns[place]);
            add_entry(&m.value[e * d], &u[place], shape, sum);
            UNROLL_PACKS for (int c = 0; c < d; c++) of_columns[place + c] +=
                factor * m.value[e * d + c];
        }
        of_rows[i] = row_total(sum, 0, shape);
    }
}

static void mixed_pair(const Matrix *m, Range rows, Range columns, const float *u, const float *p,
                       double *of_rows, double *of_columns) {
    if (m->block_columns == 1)
        mixed_pair_rows(*m, rows, columns, u, p, of_rows, of_columns, 1);
    else if (m->block_columns == 2)
        mixed_pair_rows(*m, rows, columns, u, p, of_rows, of_columns, 2);
    else
        mixed_pair_rows(*m, rows, columns, u, p, of_rows, of_columns, 3);
}
