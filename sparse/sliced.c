/* Spreads the kernels over threads, and adds what the ghost columns contribute. */
#include "sparse/sliced.h"

#include "sparse/kernels/kernels.h"
#include "sparse/sliced_diagonal.h"

int64_t sliced_bytes(const Sliced *m) {
    int64_t per_entry = sizeof(int32_t) + sizeof(float) * m->shape.width;
    return m->start[m->slices] * SLICE_ROWS * per_entry +
           m->slices * (int64_t)(SLICE_ROWS * sizeof(int32_t) + sizeof(int64_t));
}

static Range part_slices(const Sliced *m, int part) {
    return (Range){m->first_slice[part * m->stages], m->first_slice[(part + 1) * m->stages]};
}

static void fetch_ghosts(const Sliced *m, const float *x) {
    halo_fetch(&m->border.entries.columns, m->shape.per_column * sizeof *x, x, m->border.ghosts);
}

static void add_border(const Sliced *m, double scale, float *y) {
    int32_t rows = m->border.entries.rows;
    if (rows == 0)
        return;
    int parts = threads_parts(matrix_entries(&m->border.entries));
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        kernels()->add_border(&m->border, range_part(rows, part, parts), m->shape, scale, y);
}

void sliced_product(const Sliced *m, float scale, const float *x, const float *base, float *y) {
    ProductKernel *product =
        shape_couples_components(m->shape) ? kernels()->block_product : kernels()->product;
    fetch_ghosts(m, x);
#pragma omp parallel for schedule(static) if (m->parts > 1)
    for (int part = 0; part < m->parts; part++)
        product(m, part_slices(m, part), scale, x, base, y);
    add_border(m, scale, y);
    sliced_take_back_excess(&m->border, m->shape.per_row, scale, x, y);
    if (m->held)
        kernels()->project_held(m, (Range){0, m->slices}, y);
}

static void save_border(const SlicedBorder *border, int components, const float *b) {
    for (int32_t k = 0; k < border->entries.rows; k++)
        for (int c = 0; c < components; c++)
            border->saved[3 * (size_t)k + c] = b[(size_t)border->row[k] * components + c];
}

static void restore_border(const SlicedBorder *border, int components, float *b) {
    for (int32_t k = 0; k < border->entries.rows; k++)
        for (int c = 0; c < components; c++)
            b[(size_t)border->row[k] * components + c] = border->saved[3 * (size_t)k + c];
}

void sliced_sweep(const Sliced *m, Sweep how, float *b, float *x) {
    SweepKernel *sweep =
        shape_couples_components(m->shape) ? kernels()->block_sweep : kernels()->sweep;
    fetch_ghosts(m, x);
    save_border(&m->border, m->shape.per_row, b);
    add_border(m, -1, b);
    sliced_take_back_excess(&m->border, m->shape.per_row, -1, x, b);
#pragma omp parallel if (m->parts > 1)
    for (int done = 0; done < m->stages; done++) {
        int stage = how.backward ? m->stages - 1 - done : done;
#pragma omp for schedule(static)
        for (int part = 0; part < m->parts; part++) {
            const int32_t *first = &m->first_slice[part * m->stages + stage];
            sweep(m, (Range){first[0], first[1]}, how, b, x);
        }
    }
    restore_border(&m->border, m->shape.per_row, b);
}
