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

/* The address sanitizer guards only what comes from malloc. */
#if defined(__SANITIZE_ADDRESS__)
#define SANITIZED true
#elif defined(__has_feature)
#define SANITIZED __has_feature(address_sanitizer)
#else
#define SANITIZED false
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
    if (chunk->memory)
        return chunk;
    free(chunk);
    return NULL;
}

/* The first place that fits, oldest chunk first. */
static void *take_grains(size_t grains) {
    Chunk **link = &chunks;
    size_t mapped = 0;
    for (; *link; link = &(*link)->next) {
        void *memory = take_from(*link, grains);
        if (memory)
            return memory;
        mapped += (*link)->bytes;
    }
    /* Chunks grow with the problem, so that one can hold several of its arrays. */
    size_t needed = grains * GRAIN, roomy = mapped > CHUNK_MIN ? mapped : CHUNK_MIN;
    if (roomy > needed)
        *link = new_chunk(roomy);
    if (!*link)
        *link = new_chunk(needed);
    return *link ? take_from(*link, grains) : NULL;
}

/* A chunk that falls empty is kept if it is the only empty one. */
static void give_grains(const char *memory, size_t grains) {
    int empty = 0;
    for (Chunk **link = &chunks; *link;) {
        Chunk *chunk = *link;
        uintptr_t offset = (uintptr_t)memory - (uintptr_t)chunk->memory;
        if (offset < chunk->bytes) {
            memset(chunk->taken + offset / GRAIN, 0, grains);
            chunk->grains_taken -= grains;
        }
        if (chunk->grains_taken > 0 || ++empty == 1) {
            link = &chunk->next;
            continue;
        }
        *link = chunk->next;
        munmap(chunk->memory, chunk->bytes);
        free(chunk);
    }
}

static bool is_small(size_t bytes) {
    return SANITIZED || bytes < GRAIN / 2;
}

void *heap_take(size_t bytes) {
    void *memory = NULL;
    if (is_small(bytes))
        return posix_memalign(&memory, CACHE_LINE, bytes) ? NULL : memory;
#pragma omp critical(chunks)
    memory = take_grains((bytes + GRAIN - 1) / GRAIN);
    return memory;
}

void heap_give(void *memory, size_t bytes) {
    if (is_small(bytes)) {
        free(memory);
    } else {
#pragma omp critical(chunks)
        give_grains(memory, (bytes + GRAIN - 1) / GRAIN);
    }
}
