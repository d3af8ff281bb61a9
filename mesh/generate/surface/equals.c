/* By a hash table with linear probing. */
#include "mesh/generate/surface/equals.h"

#include <string.h>

#include "base/hash.h"
#include "base/pool.h"

Error *find_equal_keys(const void *keys, size_t key_bytes, int32_t count, int32_t *first) {
    size_t size = 2;
    while (size < (size_t)2 * count)
        size *= 2;
    SCRATCH(scratch);
    int32_t *slots;
    NEW(scratch, slots, size);
    memset(slots, -1, size * sizeof *slots);
    for (int32_t i = 0; i < count; i++) {
        const char *key = (const char *)keys + i * key_bytes;
        uint64_t hash = 0;
        for (size_t at = 0; at < key_bytes; at += sizeof(uint32_t)) {
            uint32_t word;
            memcpy(&word, key + at, sizeof word);
            hash = hash_mix(hash ^ word);
        }
        int32_t *slot;
        while (*(slot = &slots[hash++ & (size - 1)]) >= 0 &&
               memcmp((const char *)keys + *slot * key_bytes, key, key_bytes) != 0)
            continue;
        first[i] = *slot = *slot < 0 ? i : *slot;
    }
    return NULL;
}
