/* Where pools get their memory. Thread-safe.
 *
 * The first touch of an ordinary page can cost more than all that the solver then does with it, and
 * malloc hands pages back to the system as soon as they are free. So all but small allocations
 * share chunks of huge pages that are used again and again. */
#pragma once

#include <stddef.h>

enum { CACHE_LINE = 64 };

/* Aligned to a cache line; NULL when there is no memory. */
void *heap_take(size_t bytes);

/* `bytes` as it was taken. */
void heap_give(void *memory, size_t bytes);

/* Hands the chunks that are kept for later back to the system. */
void heap_trim(void);
