#include "base/pool.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

/* Stands in the cache line before the memory that it describes. */
typedef struct PoolBlock {
    struct PoolBlock *older, *newer;
    void *allocation;
    size_t bytes;
} PoolBlock;

static PoolBlock *block_of(const void *memory) {
    return (PoolBlock *)((char *)memory - CACHE_LINE);
}

/* Arrays that all began on a huge page would compete for the same cache sets. */
static size_t next_stagger(void) {
    static atomic_size_t turn;
    return atomic_fetch_add(&turn, 1) % 32 * 67 * CACHE_LINE;
}

static PoolBlock *new_block(size_t bytes) {
    bool huge = bytes >= HUGE_PAGE;
    size_t offset = huge ? next_stagger() : 0;
    size_t total = offset + CACHE_LINE + bytes;
    void *allocation = NULL;
    if (posix_memalign(&allocation, huge ? HUGE_PAGE : CACHE_LINE, total))
        return NULL;
#ifdef MADV_HUGEPAGE
    if (huge) /* first touches and scattered reads both cost far less on huge pages */
        madvise(allocation, total, MADV_HUGEPAGE);
#endif
    PoolBlock *block = (PoolBlock *)((char *)allocation + offset);
    *block = (PoolBlock){.allocation = allocation, .bytes = bytes};
    return block;
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 4 / size)
        return NULL;
    PoolBlock *block = new_block(count * size);
    if (!block)
        return NULL;
#pragma omp critical(pool)
    {
        block->older = pool->newest;
        if (pool->newest)
            pool->newest->newer = block;
        pool->newest = block;
    }
    return (char *)block + CACHE_LINE;
}

/* Copies `source`, or zeros if it is NULL; on all threads when that pays. */
static void *fill(char *memory, const char *source, size_t bytes) {
    if (!memory)
        return NULL;
#pragma omp parallel for schedule(static) if (bytes > HUGE_PAGE)
    for (size_t at = 0; at < bytes; at += HUGE_PAGE) {
        size_t length = bytes - at < HUGE_PAGE ? bytes - at : HUGE_PAGE;
        if (source)
            memcpy(memory + at, source + at, length);
        else
            memset(memory + at, 0, length);
    }
    return memory;
}

void *pool_zeros(Pool *pool, size_t count, size_t size) {
    return fill(pool_alloc(pool, count, size), NULL, count * size);
}

void *pool_copy(Pool *pool, const void *source, size_t count, size_t size) {
    return fill(pool_alloc(pool, count, size), source, count * size);
}

void *pool_reserve(Pool *pool, void *memory, size_t count, size_t size) {
    if (!memory)
        return pool_alloc(pool, count, size);
    size_t held = block_of(memory)->bytes / size;
    if (count <= held)
        return memory;
    void *larger = pool_alloc(pool, count > 2 * held ? count : 2 * held, size);
    if (!larger)
        return NULL;
    memcpy(larger, memory, held * size);
    pool_free(pool, memory);
    return larger;
}

char *pool_format(Pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pool_alloc(pool, size, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void pool_free(Pool *pool, const void *memory) {
    if (!memory)
        return;
    PoolBlock *block = block_of(memory);
#pragma omp critical(pool)
    {
        if (block->older)
            block->older->newer = block->newer;
        if (block->newer)
            block->newer->older = block->older;
        else
            pool->newest = block->older;
    }
    free(block->allocation);
}

void pool_adopt(Pool *pool, Pool *from) {
    PoolBlock *oldest = from->newest;
    if (!oldest)
        return;
    while (oldest->older)
        oldest = oldest->older;
    oldest->older = pool->newest;
    if (pool->newest)
        pool->newest->newer = oldest;
    pool->newest = from->newest;
    from->newest = NULL;
}

void pool_clear(Pool *pool) {
    while (pool->newest) {
        PoolBlock *block = pool->newest;
        pool->newest = block->older;
        free(block->allocation);
    }
}
