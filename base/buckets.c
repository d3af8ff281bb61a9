/* Two rounds: the threads deal their items into bins of neighbouring keys, and then sort whole
 * bins, each of which fits the cache. Neither round needs an atomic operation. */
#include "base/buckets.h"

#include <string.h>

#include "base/threads.h"

enum { BINS = 256 };

typedef struct {
    int32_t key, item;
} Entry;

typedef struct {
    int shift; /* from a key to its bin */
    int32_t start[BINS + 1];
    Entry *entries;
} Bins;

static Error *deal_into_bins(Pool *pool, const int32_t *key, int32_t count, int parts, Bins *bins) {
    int32_t(*next)[BINS];
    NEW_ZERO(pool, next, parts);
    NEW(pool, bins->entries, count);
    const int shift = bins->shift;
#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(count, part, parts);
        for (int32_t i = range.begin; i < range.end; i++)
            next[part][key[i] >> shift]++;
    }

    int32_t total = 0;
    for (int bin = 0; bin < BINS; bin++) {
        for (int part = 0; part < parts; part++) {
            total += next[part][bin];
            next[part][bin] = total - next[part][bin];
        }
        bins->start[bin + 1] = total;
    }

#pragma omp parallel for if (parts > 1)
    for (int part = 0; part < parts; part++) {
        Range range = range_part(count, part, parts);
        for (int32_t i = range.begin; i < range.end; i++)
            bins->entries[next[part][key[i] >> shift]++] = (Entry){key[i], i};
    }
    return NULL;
}

static void sort_bin(const Entry *entries, Range items, Range keys, Buckets buckets) {
    int32_t *start = buckets.start;
    memset(&start[keys.begin], 0, (size_t)(keys.end - keys.begin) * sizeof *start);
    for (int32_t i = items.begin; i < items.end; i++)
        start[entries[i].key]++;
    for (int32_t k = keys.begin, end = items.begin; k < keys.end; k++)
        start[k] = end += start[k];
    for (int32_t i = items.end - 1; i >= items.begin; i--)
        buckets.item[--start[entries[i].key]] = entries[i].item;
}

Error *buckets_create(Pool *pool, const int32_t *key, int32_t count, int32_t key_count,
                      Buckets *buckets) {
    SCRATCH(scratch);
    NEW(pool, buckets->start, (size_t)key_count + 1);
    NEW(pool, buckets->item, count);
    int parts = threads_parts(count);
    Bins bins = {0};
    while (key_count >> bins.shift >= BINS)
        bins.shift++;
    TRY(deal_into_bins(scratch, key, count, parts, &bins));

    int last = key_count >> bins.shift;
#pragma omp parallel for schedule(dynamic, 2) if (parts > 1)
    for (int bin = 0; bin <= last; bin++) {
        Range keys = {bin << bins.shift, bin < last ? (bin + 1) << bins.shift : key_count};
        sort_bin(bins.entries, (Range){bins.start[bin], bins.start[bin + 1]}, keys, *buckets);
    }
    buckets->start[key_count] = count;
    return NULL;
}
