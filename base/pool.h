/* Memory with one owner. Every allocation belongs to a pool and lives until the pool is cleared,
 * so structures need no destructors and an early return leaks nothing.
 *
 * The rule throughout the code: a function that takes `Pool *pool` puts its result there, and
 * keeps its workspace in a SCRATCH pool of its own. Threads may share a pool. */
#pragma once

#include "base/error.h"

typedef struct {
    struct PoolBlock *newest;
} Pool; /* {0} is an empty pool */

/* Declares a pool that is cleared when it goes out of scope. */
#define SCRATCH(name) __attribute__((cleanup(pool_leave_scope))) Pool name[1] = {{0}}

/* Point `pointer` at `count` new items, or return an error from the calling function. */
#define NEW(pool, pointer, count)                                                                  \
    REQUIRE_MEMORY((pointer) = pool_alloc((pool), (size_t)(count), sizeof(__typeof__(*(pointer)))))
#define NEW_ZERO(pool, pointer, count)                                                             \
    REQUIRE_MEMORY((pointer) = pool_zeros((pool), (size_t)(count), sizeof(__typeof__(*(pointer)))))
#define NEW_COPY(pool, pointer, source, count)                                                     \
    REQUIRE_MEMORY(                                                                                \
        (pointer) = pool_copy((pool), (source), (size_t)(count), sizeof(__typeof__(*(pointer)))))

/* Make room for `count` items in a growing array, which may start as NULL. */
#define RESERVE(pool, pointer, count)                                                              \
    REQUIRE_MEMORY((pointer) = pool_reserve((pool), (pointer), (size_t)(count),                    \
                                            sizeof(__typeof__(*(pointer)))))

#define REQUIRE_MEMORY(allocation)                                                                 \
    do {                                                                                           \
        if (!(allocation))                                                                         \
            return error_certain(error_out_of_memory());                                           \
    } while (0)

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* These return memory aligned to a cache line, or NULL when there is none. No items is no error. */
void *pool_alloc(Pool *pool, size_t count, size_t size);
void *pool_zeros(Pool *pool, size_t count, size_t size);
void *pool_copy(Pool *pool, const void *source, size_t count, size_t size);
void *pool_reserve(Pool *pool, void *memory, size_t count, size_t size);
PRINTF_LIKE(2) char *pool_format(Pool *pool, const char *format, ...);

/* Frees one allocation of this pool early. Accepts NULL. */
void pool_free(Pool *pool, const void *memory);

/* Moves every allocation of `from` into `pool`. */
void pool_adopt(Pool *pool, Pool *from);

void pool_clear(Pool *pool);

static inline void pool_leave_scope(Pool (*scratch)[1]) {
    pool_clear(*scratch);
}
