/* Decimal numbers, several times faster than strtod and with the same results. The text must be
 * readable for eight bytes past a number's end, as a Text is. */
#pragma once

#include <endian.h>
#include <stdint.h>
#include <string.h>

/* Appends the digits at `text` to `value`, modulo 2^64, eight at a time. Returns their end. */
static inline const char *decimal_digits(const char *text, uint64_t *value) {
    static const uint32_t TENS[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    const uint64_t each = 0x0101010101010101U;
    for (int count = 8; count == 8; text += count) {
        uint64_t word;
        memcpy(&word, text, sizeof word);
        word = le64toh(word) ^ '0' * each;
        uint64_t others = (word | (word + (0x80 - 10) * each)) & 0x80 * each;
        count = others ? __builtin_ctzll(others) / 8 : 8;
        if (count == 0)
            break;
        word <<= 8 * (8 - count);
        word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ffU;
        word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffffU;
        *value = *value * TENS[count] + (uint32_t)(word * 10000 + (word >> 32));
    }
    return text;
}

/* Returns the end of the number that starts right at `text`, or `text` if none does. */
const char *decimal_real(const char *text, double *value);
