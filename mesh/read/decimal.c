#include "mesh/read/decimal.h"

#include <float.h>
#include <stdbool.h>
#include <stdlib.h>

enum { DIGITS_MAX = 19, DOUBLE_TENS = 22, LONG_TENS = 27 };

/* The powers of ten that 64 bits of mantissa hold exactly. */
static const long double TENS[LONG_TENS + 1] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                                1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                                1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                                1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

/* digits * 10^exponent, if one operation on exact operands gives it correctly rounded. */
static bool scale_exactly(uint64_t digits, int64_t exponent, double *value) {
    int64_t power = llabs(exponent);
    if (digits <= (uint64_t)1 << DBL_MANT_DIG && power <= DOUBLE_TENS && FLT_EVAL_METHOD == 0) {
        double ten = (double)TENS[power];
        *value = exponent < 0 ? (double)digits / ten : (double)digits * ten;
        return true;
    }
    if (LDBL_MANT_DIG < 64 || power > LONG_TENS)
        return false;
    long double wide = exponent < 0 ? digits / TENS[power] : digits * TENS[power];
    *value = (double)wide;
    /* Rounding twice can only err if the first lands halfway between two doubles. */
    long double mirrored = wide + (wide - *value);
    return wide == *value || mirrored != (double)mirrored;
}

/* `text` is at the "e". Returns NULL unless a short exponent follows. */
static const char *add_exponent(const char *text, int64_t *exponent) {
    const char *first = text + 1 + (text[1] == '-' || text[1] == '+');
    uint64_t size = 0;
    const char *end = decimal_digits(first, &size);
    if (end == first || end - first > 4)
        return NULL;
    *exponent += text[1] == '-' ? -(int64_t)size : (int64_t)size;
    return end;
}

/* Returns NULL for what strtod must decide. */
static const char *plain_real(const char *text, double *value) {
    const char *first = text + (*text == '-' || *text == '+');
    uint64_t digits = 0;
    const char *at = decimal_digits(first, &digits);
    int64_t count = at - first, exponent = 0;
    if (count == 0 || count > DIGITS_MAX)
        return NULL;
    if (*at == '.') {
        const char *fraction = ++at;
        if (digits == 0)
            for (count = 0; *at == '0'; at++)
                count--; /* leading zeros take no room */
        at = decimal_digits(at, &digits);
        exponent = fraction - at;
        count -= exponent;
    }
    if (*at == 'e' || *at == 'E')
        at = add_exponent(at, &exponent);
    if (!at || count > DIGITS_MAX || !scale_exactly(digits, exponent, value))
        return NULL;
    *value *= *text == '-' ? -1 : 1;
    return at;
}

const char *decimal_real(const char *text, double *value) {
    const char *end = plain_real(text, value);
    if (end)
        return end;
    if ((unsigned char)*text <= ' ')
        return text;
    char *stop;
    *value = strtod(text, &stop);
    return stop;
}
