/* Finds the keys in a list that are equal. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* `first` receives, for each key, the first one that equals it. A key is whole 32-bit words. */
Error *find_equal_keys(const void *keys, size_t key_bytes, int32_t count, int32_t *first);
