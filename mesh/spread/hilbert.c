/* Gives each point its place on a Hilbert curve as a key, and sorts the keys. */
#include "mesh/spread/hilbert.h"

#include <math.h>
#include <string.h>

#include "base/buckets.h"
#include "mesh/mesh.h"

/* A key is built in steps, each of which looks several levels of the curve up in a table. Within
 * a box the curve has a state: the corner where it enters, and how far its axes are rotated. */
enum { STEP_BITS_MAX = 9 };

/* The first BOX_BITS of the keys deal the points out to the threads. Further digits keep their
 * counters in the fastest cache, and a FEW points are sorted sooner without any. */
enum { BOX_BITS = 12, DIGIT_BITS_MAX = 8, FEW = 12 };

typedef struct {
    int dim, levels, steps; /* `levels` in each step */
    double origin[3], scale;
    uint16_t *table; /* from a state and a sub-box to the next state and the sub-box's place */
} HilbertCurve;

/* One level: the place of the half-size box in `corner` along the curve, and the state in it. */
static unsigned descend(int dim, unsigned corner, unsigned *state) {
    unsigned mask = (1U << dim) - 1, entry = *state & mask, rotation = *state >> dim;
    unsigned seen = corner ^ entry;
    unsigned gray = (seen >> rotation | seen << (dim - rotation)) & mask;
    unsigned place = gray ^ gray >> 1 ^ gray >> 2;

    unsigned even_before = place ? (place - 1) & ~1U : 0;
    unsigned inner_entry = even_before ^ even_before >> 1;
    unsigned inner_axis = place ? (unsigned)__builtin_ctz(even_before + 2) : 0;
    entry ^= (inner_entry << rotation | inner_entry >> (dim - rotation)) & mask;
    *state = (rotation + inner_axis + 1) % dim << dim | entry;
    return place;
}

static Error *tabulate(Pool *pool, HilbertCurve *curve) {
    const int dim = curve->dim, bits = dim * curve->levels;
    unsigned count = (unsigned)dim << dim << bits;
    NEW(pool, curve->table, count);
#pragma omp parallel for if (count > MESH_THREADED_ITEMS)
    for (unsigned index = 0; index < count; index++) {
        unsigned state = index >> bits, place = 0;
        for (int level = curve->levels - 1; level >= 0; level--) {
            unsigned corner = 0;
            for (int k = 0; k < dim; k++)
                corner |= (index >> (k * curve->levels + level) & 1) << k;
            place = place << dim | descend(dim, corner, &state);
        }
        curve->table[index] = (uint16_t)(state << bits | place);
    }
    return NULL;
}

/* The box is a cube, so that the curve's cells are too, whatever the shape of the domain. */
static void fit_box(const double *points, int32_t count, HilbertCurve *curve) {
    double side = 0;
    for (int k = 0; k < curve->dim; k++) {
        double low = INFINITY, high = -INFINITY;
#pragma omp parallel for reduction(min : low) reduction(max : high) if (count > MESH_THREADED_ITEMS)
        for (int32_t i = 0; i < count; i++) {
            double x = points[(size_t)i * curve->dim + k];
            low = x < low ? x : low;
            high = x > high ? x : high;
        }
        curve->origin[k] = low;
        side = fmax(side, high - low);
    }
    double scale = (ldexp(1, curve->levels * curve->steps) - 1) / side;
    curve->scale = isfinite(scale) ? scale : 0;
}

/* The point's place along the curve, in the highest bits. */
static inline uint64_t key_of(const HilbertCurve *curve, int dim, const double *point) {
    const int levels = STEP_BITS_MAX / dim, bits = dim * levels, steps = 64 / bits;
    uint64_t grid[3] = {0}, key = 0;
    for (int k = 0; k < dim; k++)
        grid[k] = (uint64_t)(int64_t)((point[k] - curve->origin[k]) * curve->scale);
    unsigned found = 0, place_mask = (1U << bits) - 1;
    for (int step = steps - 1; step >= 0; step--) {
        unsigned box = 0;
        for (int k = 0; k < dim; k++)
            box |= (grid[k] >> step * levels & ((1U << levels) - 1)) << k * levels;
        found = curve->table[(found & ~place_mask) | box];
        key = key << bits | (found & place_mask);
    }
    return key << (64 - steps * bits);
}

typedef struct {
    uint64_t key;
    int32_t point;
} KeyedPoint;

static void insertion_sort(KeyedPoint *items, int32_t count) {
    for (int32_t i = 1; i < count; i++) {
        KeyedPoint item = items[i];
        int32_t at = i;
        for (; at > 0 && items[at - 1].key > item.key; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

/* A stable radix sort from the highest bit in which the keys differ. A graded mesh has most of its
 * points in a few boxes, so large runs become tasks for the other threads. */
static void sort_items(KeyedPoint *items, KeyedPoint *spare, int32_t count) {
    if (count <= FEW) {
        insertion_sort(items, count);
        return;
    }
    uint64_t differing = 0;
    for (int32_t i = 1; i < count; i++)
        differing |= items[i].key ^ items[0].key;
    if (!differing)
        return;
    int bits = count >> DIGIT_BITS_MAX ? DIGIT_BITS_MAX : 32 - __builtin_clz((unsigned)count);
    int skipped = __builtin_clzll(differing), digits = 1 << bits;

    int32_t next[(1 << DIGIT_BITS_MAX) + 1];
    memset(next, 0, (digits + 1) * sizeof *next);
    for (int32_t i = 0; i < count; i++)
        next[(items[i].key << skipped >> (64 - bits)) + 1]++;
    for (int digit = 0; digit < digits; digit++)
        next[digit + 1] += next[digit];
    for (int32_t i = 0; i < count; i++)
        spare[next[items[i].key << skipped >> (64 - bits)]++] = items[i];
    memcpy(items, spare, (size_t)count * sizeof *items);

    for (int32_t digit = 0, begin = 0; digit < digits; begin = next[digit++]) {
        int32_t length = next[digit] - begin;
        if (length > MESH_THREADED_ITEMS) {
#pragma omp task
            sort_items(items + begin, spare + begin, length);
        } else if (length > 1) {
            sort_items(items + begin, spare + begin, length);
        }
    }
}

/* Sorts within each box; the boxes are in order already. */
static Error *sort_boxes(const Buckets *boxes, int32_t box_count, const uint64_t *key,
                         int32_t *order) {
    SCRATCH(scratch);
    int32_t count = boxes->start[box_count];
    KeyedPoint *items, *spare;
    NEW(scratch, items, count);
    NEW(scratch, spare, count);
#pragma omp parallel if (count > MESH_THREADED_ITEMS)
    {
#pragma omp for
        for (int32_t i = 0; i < count; i++)
            items[i] = (KeyedPoint){key[boxes->item[i]], boxes->item[i]};
#pragma omp for schedule(dynamic, 16)
        for (int32_t box = 0; box < box_count; box++) {
            int32_t begin = boxes->start[box];
            sort_items(items + begin, spare + begin, boxes->start[box + 1] - begin);
        }
#pragma omp for
        for (int32_t i = 0; i < count; i++)
            order[i] = items[i].point;
    }
    return NULL;
}

Error *hilbert_order(int dim, const double *points, int32_t count, int32_t *order) {
    SCRATCH(scratch);
    HilbertCurve curve = {.dim = dim, .levels = STEP_BITS_MAX / dim};
    curve.steps = 64 / (dim * curve.levels);
    TRY(tabulate(scratch, &curve));
    fit_box(points, count, &curve);

    uint64_t *key;
    int32_t *box;
    NEW(scratch, key, count);
    NEW(scratch, box, count);
#pragma omp parallel for if (count > MESH_THREADED_ITEMS)
    for (int32_t i = 0; i < count; i++) {
        const double *point = &points[(size_t)i * dim];
        key[i] = dim == 2 ? key_of(&curve, 2, point) : key_of(&curve, 3, point); /* unrolled */
        box[i] = (int32_t)(key[i] >> (64 - BOX_BITS));
    }
    Buckets boxes;
    TRY(buckets_create(scratch, box, count, 1 << BOX_BITS, &boxes));
    return sort_boxes(&boxes, 1 << BOX_BITS, key, order);
}
