/* Small blocks come from malloc, and the others from chunks that are dealt out in grains. */
#include "base/heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    CHUNK_MIN = 64 << 20,
    GRAIN = 67 * 4 * CACHE_LINE, /* no power of two, or all arrays would share cache sets */
};

#ifndef __has_feature
#define __has_feature(feature) 0 /* NOLINT(bugprone-reserved-identifier) */
#endif

/* The address sanitizer is told which bytes of a chunk are in use, and gets a gap after each block
 * in which to see an overrun. */
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
enum { GAP = 1024 };
#else
#define ASAN_POISON_MEMORY_REGION(memory, bytes) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(memory, bytes) ((void)0)
enum { GAP = 0 };
#endif

typedef struct Chunk {
    struct Chunk *next;
    char *memory;
    size_t bytes, grains_taken;
    char taken[]; /* for each grain */
} Chunk;

static Chunk *chunks;

static size_t whole_pages(size_t bytes) {
    return (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static char *map_huge_pages(size_t bytes) {
    char *mapped =
        mmap(NULL, bytes + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    size_t before = whole_pages((uintptr_t)mapped) - (uintptr_t)mapped;
    if (before)
        munmap(mapped, before);
    munmap(mapped + before + bytes, HUGE_PAGE - before);
#ifdef MADV_HUGEPAGE
    madvise(mapped + before, bytes, MADV_HUGEPAGE);
#endif
    return mapped + before;
}

static void *take_from(Chunk *chunk, size_t grains) {
    char *end = chunk->taken + chunk->bytes / GRAIN;
    for (char *first = chunk->taken; (first = memchr(first, 0, end - first));) {
        if (grains > (size_t)(end - first))
            break;
        char *obstacle = memchr(first, 1, grains);
        if (!obstacle) {
            memset(first, 1, grains);
            chunk->grains_taken += grains;
            return chunk->memory + (first - chunk->taken) * GRAIN;
        }
        first = obstacle;
    }
    return NULL;
}

static Chunk *new_chunk(size_t at_least) {
    size_t bytes = whole_pages(at_least);
    Chunk *chunk = calloc(1, sizeof *chunk + bytes / GRAIN);
    if (!chunk)
        return NULL;
    chunk->bytes = bytes;
    chunk->memory = map_huge_pages(bytes);
    if (!chunk->memory) {
        free(chunk);
        return NULL;
    }
    ASAN_POISON_MEMORY_REGION(chunk->memory, bytes);
    return chunk;
}

static void release_empty_chunks(void) {
    for (Chunk **link = &chunks; *link;) {
        Chunk *chunk = *link;
        if (chunk->grains_taken > 0) {
            link = &chunk->next;
            continue;
        }
        *link = chunk->next;
        ASAN_UNPOISON_MEMORY_REGION(chunk->memory, chunk->bytes);
        munmap(chunk->memory, chunk->bytes);
        free(chunk);
    }
}

/* The first place that fits, oldest chunk first. Empty chunks are kept until they prove too small,
 * because fresh pages are dear. */
static void *take_grains(size_t grains) {
    for (Chunk *chunk = chunks; chunk; chunk = chunk->next) {
        void *memory = take_from(chunk, grains);
        if (memory)
            return memory;
    }
    release_empty_chunks();
    Chunk **link = &chunks;
    size_t mapped = 0;
    for (; *link; link = &(*link)->next)
        mapped += (*link)->bytes;
    /* Chunks grow with the problem, so that one can hold several of its arrays. */
    size_t needed = grains * GRAIN, roomy = mapped > CHUNK_MIN ? mapped : CHUNK_MIN;
    if (roomy > needed)
        *link = new_chunk(roomy);
    if (!*link)
        *link = new_chunk(needed);
    return *link ? take_from(*link, grains) : NULL;
}

static void give_grains(const char *memory, size_t grains) {
    for (Chunk *chunk = chunks; chunk; chunk = chunk->next) {
        uintptr_t offset = (uintptr_t)memory - (uintptr_t)chunk->memory;
        if (offset < chunk->bytes) {
            memset(chunk->taken + offset / GRAIN, 0, grains);
            chunk->grains_taken -= grains;
        }
    }
}

static bool is_small(size_t bytes) {
    return bytes < GRAIN / 2;
}

static size_t grains_for(size_t bytes) {
    return (bytes + GAP + GRAIN - 1) / GRAIN;
}

void *heap_take(size_t bytes) {
    void *memory = NULL;
    if (is_small(bytes))
        return posix_memalign(&memory, CACHE_LINE, bytes) ? NULL : memory;
#pragma omp critical(chunks)
    memory = take_grains(grains_for(bytes));
    ASAN_UNPOISON_MEMORY_REGION(memory, memory ? bytes : 0);
    return memory;
}

void heap_give(void *memory, size_t bytes) {
    if (is_small(bytes)) {
        free(memory);
        return;
    }
    ASAN_POISON_MEMORY_REGION(memory, bytes);
#pragma omp critical(chunks)
    give_grains(memory, grains_for(bytes));
}

void heap_trim(void) {
#pragma omp critical(chunks)
    release_empty_chunks();
}
