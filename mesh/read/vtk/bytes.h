/* The bytes of a binary array: inline or appended, raw or in base64, compressed or not. */
#pragma once

#include "mesh/read/vtk/document.h"

/* The array must hold exactly `size` bytes, at least one. They stay in the file's byte order. */
Error *vtk_read_bytes(Pool *pool, const VtkDocument *document, const VtkArray *array, size_t size,
                      const uint8_t **bytes);

/* An unsigned number of `size` bytes, up to eight. */
static inline uint64_t vtk_unsigned(const uint8_t *bytes, int size, bool big_endian) {
    uint64_t value = 0;
    for (int k = 0; k < size; k++)
        value = value << 8 | bytes[big_endian ? k : size - 1 - k];
    return value;
}

bool vtk_is_big_endian(const VtkDocument *document);
