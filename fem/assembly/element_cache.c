#include "fem/assembly/element_cache.h"

#include <omp.h>
#include <string.h>

#include "base/threads.h"

/* For each thread. More would save little, and fresh memory costs about as much as quadrature. */
static const size_t CACHE_BYTES = 16 << 20;

Error *element_cache_reserve(Pool *pool, int32_t cells, ElementCache *cache) {
    const size_t threads = threads_count(), bytes = cache->rows * sizeof(ElementRow);
    cache->slots = 1;
    while (cache->slots * threads < (size_t)cells && 2 * bytes * cache->slots <= CACHE_BYTES)
        cache->slots *= 2;
    NEW_ZERO(pool, cache->cell, threads * cache->slots);
    NEW(pool, cache->kept, threads * cache->slots * cache->rows);
    return NULL;
}

const ElementRow *element_cache_get(const ElementCache *cache, int32_t cell) {
    const size_t slot = (size_t)omp_get_thread_num() * cache->slots + (cell & (cache->slots - 1));
    ElementRow *rows = &cache->kept[slot * cache->rows];
    if (cache->cell[slot] != cell + 1) {
        cache->cell[slot] = cell + 1;
        memset(rows, 0, cache->rows * sizeof *rows);
        cache->integrate(cache->context, cell, rows);
    }
    return rows;
}
