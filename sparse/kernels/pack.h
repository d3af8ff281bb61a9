/* Packs of four numbers, in the compiler's portable vector types.
 *
 * A pack holds the components of four rows of a scalar, of two rows in 2D, or of one row in 3D,
 * where its last lane is loaded, carried along and never stored. The loops are bound by one load
 * for each entry of the matrix, so wider packs would gain nothing. */
#pragma once

#include <string.h>

#include "sparse/sliced_layout.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

typedef float Pack __attribute__((vector_size(16)));
typedef double PairOfPairs __attribute__((vector_size(16))); /* two pairs of floats, as bits */
typedef double WidePack __attribute__((vector_size(32)));

#define UNROLL_PACKS _Pragma("GCC unroll 8")

INLINE int rows_per_pack(int terms) {
    return terms == 1 ? 4 : terms == 2 ? 2 : 1;
}

INLINE Pack load_pack(const float *from) {
    Pack pack;
    memcpy(&pack, from, sizeof pack);
    return pack;
}

INLINE double load_pair(const float *from) {
    double pair;
    memcpy(&pair, from, sizeof pair);
    return pair;
}

/* The numbers of x at the pack's places: `per_place` at each, repeated if fewer than `terms`. */
INLINE Pack gather(const float *x, const int32_t *place, int per_place, int terms) {
    size_t first = (uint32_t)place[0];
    if (terms == 1)
        return (Pack){x[first], x[place[1]], x[place[2]], x[place[3]]};
    if (terms == 3)
        return per_place == 3 ? load_pack(&x[first])
                              : (Pack){x[first], x[first], x[first], x[first]};
    size_t second = (uint32_t)place[1];
    if (per_place == 1)
        return (Pack){x[first], x[first], x[second], x[second]};
    return (Pack)(PairOfPairs){load_pair(&x[first]), load_pair(&x[second])};
}

/* The same for the values of consecutive entries, from pack `k` of a step. */
INLINE Pack step_values(const float *step, int k, int width, int terms) {
    if (width == terms)
        return load_pack(&step[k * rows_per_pack(terms) * width]);
    if (terms == 3)
        return (Pack){step[k], step[k], step[k], step[k]};
    Pack four = load_pack(&step[k / 2 * 4]);
    return k % 2 ? __builtin_shufflevector(four, four, 2, 2, 3, 3)
                 : __builtin_shufflevector(four, four, 0, 0, 1, 1);
}

INLINE void scatter(float *y, const int32_t *place, int per_place, Pack pack) {
    PairOfPairs pairs = (PairOfPairs)pack;
    double low = pairs[0], high = pairs[1];
    if (per_place == 1) {
        for (int k = 0; k < 4; k++)
            y[place[k]] = pack[k];
    } else if (per_place == 2) {
        memcpy(&y[place[0]], &low, sizeof low);
        memcpy(&y[place[1]], &high, sizeof high);
    } else {
        memcpy(&y[place[0]], &low, sizeof low);
        y[place[0] + 2] = pack[2];
    }
}

/* Far from a disturbance a sweep's values decay to denormals, which some processors take a hundred
 * times longer over. Returns the mode to give to restore_denormals. */
INLINE unsigned flush_denormals(void) {
#ifdef __SSE__
    enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x40 };
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
    return mode;
#else
    return 0;
#endif
}

INLINE void restore_denormals(unsigned mode) {
#ifdef __SSE__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}
