/* A pool is a doubly linked list of blocks from the heap. */
#include "base/pool.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/heap.h"

/* What one thread copies or clears at a time. */
enum { PIECE = 1 << 18 };

/* Stands in the cache line before the memory that it describes. */
typedef struct PoolBlock {
    struct PoolBlock *older, *newer;
    size_t bytes;
} PoolBlock;

static PoolBlock *block_of(const void *memory) {
    return (PoolBlock *)((char *)memory - CACHE_LINE);
}

static void free_block(PoolBlock *block) {
    heap_give(block, CACHE_LINE + block->bytes);
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 4 / size)
        return NULL;
    PoolBlock *block = heap_take(CACHE_LINE + count * size);
    if (!block)
        return NULL;
    *block = (PoolBlock){.bytes = count * size};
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
#pragma omp parallel for schedule(static) if (bytes > PIECE)
    for (size_t at = 0; at < bytes; at += PIECE) {
        size_t length = bytes - at < PIECE ? bytes - at : PIECE;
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
    free_block(block);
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
        free_block(block);
    }
}
