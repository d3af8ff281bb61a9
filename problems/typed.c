/* Plain characters, trimming and numbers. */
#include "problems/typed.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *fancy;
    char plain;
} STAND_INS[] = {
    {"\u00a0", ' '}, {"\u202f", ' '}, {"\u2009", ' '},  {"\u3000", ' '},  {"\u200b", ' '},
    {"\ufeff", ' '}, {"\u2212", '-'}, {"\u2013", '-'},  {"\u2011", '-'},  {"\u201c", '"'},
    {"\u201d", '"'}, {"\u201e", '"'}, {"\u2018", '\''}, {"\u2019", '\''},
};

int typed_character(const char *text, char *plain) {
    *plain = *text;
    for (int i = 0; (*text & 0x80) && i < LENGTH(STAND_INS); i++) {
        size_t length = strlen(STAND_INS[i].fancy);
        if (strncmp(text, STAND_INS[i].fancy, length) == 0) {
            *plain = STAND_INS[i].plain;
            return (int)length;
        }
    }
    return 1;
}

size_t typed_spaces(const char *text) {
    for (size_t at = 0;;) {
        char plain = 0;
        int length = typed_character(text + at, &plain);
        if (!isspace((unsigned char)plain))
            return at;
        at += length;
    }
}

char *typed_plain(Pool *pool, const char *text) {
    char *copy = pool_zeros(pool, strlen(text) + 1, 1);
    for (char *end = copy; copy && *text; end++)
        text += typed_character(text, end);
    return copy;
}

char *typed_trim(Pool *pool, const char *text, size_t length) {
    size_t start = typed_spaces(text), end = start;
    for (size_t at = start; at < length; at += typed_spaces(text + at))
        end = ++at;
    return pool_format(pool, "%.*s", (int)(end - start), text + start);
}

bool typed_equal_but_for_spaces(const char *a, const char *b) {
    for (;; a++, b++) {
        a += typed_spaces(a);
        b += typed_spaces(b);
        if (*a != *b || !*a)
            return *a == *b;
    }
}

Error *typed_number(const char *typed, double *number) {
    SCRATCH(scratch);
    const char *text = typed_plain(scratch, typed);
    REQUIRE_MEMORY(text);
    char *end = NULL;
    errno = 0;
    *number = strtod(text, &end);
    if (end[0] == ',' && isdigit((unsigned char)end[1]))
        return error_input("'%s' has a comma; write a decimal point in place of a decimal comma, "
                           "and no thousands separators",
                           text);
    if (end == text || end[strspn(end, " \t")] || strpbrk(text, "xX"))
        return error_input("'%s' is not a number; write one such as 2, 0.35 or 1e-6, with no unit",
                           text);
    if (!isfinite(*number) || errno == ERANGE)
        return error_input("'%s' is not a finite number within the range of double precision",
                           text);
    return NULL;
}
