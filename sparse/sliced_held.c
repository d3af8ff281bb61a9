/* Lists, slice by slice, the rows that are held in some directions. */
#include "sparse/sliced.h"

/* A slice that is not full repeats its first row. */
static bool is_new_and_held(const Sliced *m, const Matrix *projector, size_t at) {
    const int32_t i = m->row[at] / m->shape.per_row;
    return projector->start[i + 1] > projector->start[i] &&
           (at % SLICE_ROWS == 0 || m->row[at] != m->row[at - at % SLICE_ROWS]);
}

static HeldRow held_row(const Sliced *m, const Matrix *projector, size_t at) {
    const int d = m->shape.per_row;
    const double *block = &projector->value[projector->start[m->row[at] / d] * d * d];
    HeldRow held = {m->row[at],
                    .diagonal = m->value[m->start[at / SLICE_ROWS] * SLICE_ROWS + at % SLICE_ROWS]};
    for (int k = 0; k < d * d; k++)
        held.free[k] = (float)block[k];
    return held;
}

Error *sliced_hold(Pool *pool, const Matrix *projector, Sliced *m) {
    assert(m->shape.width == 1 && m->shape.per_row == projector->block_rows);
    NEW(pool, m->held, matrix_entries(projector));
    NEW_ZERO(pool, m->first_held, m->slices + 1);
    int32_t count = 0;
    for (size_t at = 0; at < (size_t)m->slices * SLICE_ROWS; at++) {
        if (is_new_and_held(m, projector, at))
            m->held[count++] = held_row(m, projector, at);
        m->first_held[at / SLICE_ROWS + 1] = count;
    }
    return NULL;
}

void sliced_solve_held(const Sliced *m, const float *b, float *x) {
    const int d = m->shape.per_row;
    for (int32_t h = 0; m->held && h < m->first_held[m->slices]; h++) {
        const HeldRow *held = &m->held[h];
        for (int r = 0; r < d; r++) {
            float load = b[held->place + r];
            for (int c = 0; c < d; c++)
                load -= held->free[r * d + c] * b[held->place + c];
            x[held->place + r] += load / held->diagonal;
        }
    }
}
