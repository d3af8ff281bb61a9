/* Groups items by an integer key: a stable counting sort on all threads. */
#pragma once

#include "base/pool.h"

typedef struct {
    int32_t *start; /* the items with key k are item[start[k] .. start[k + 1]], ascending */
    int32_t *item;
} Buckets;

/* Item i of `count` has the key `key[i]`, in 0 .. key_count - 1. */
Error *buckets_create(Pool *pool, const int32_t *key, int32_t count, int32_t key_count,
                      Buckets *buckets);
