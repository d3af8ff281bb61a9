/* Text as people type or paste it. Word processors and web pages put their own spaces, minus signs
 * and quotes in place of the plain ones. Those are undone in numbers, formulas and keywords, but
 * not in names and paths, which may really hold them. */
#pragma once

#include "base/pool.h"

/* The bytes that the first character takes, and in `plain` the ASCII one that it stands for.
 * Any other byte stands for itself. */
int typed_character(const char *text, char *plain);

/* The bytes of space at the start of `text`. */
size_t typed_spaces(const char *text);

/* A copy with plain characters. NULL when out of memory. */
char *typed_plain(Pool *pool, const char *text);

/* A copy of the first `length` bytes without the spaces around them. NULL when out of memory. */
char *typed_trim(Pool *pool, const char *text, size_t length);

bool typed_equal_but_for_spaces(const char *a, const char *b);

/* All of `typed` as one finite number. */
Error *typed_number(const char *typed, double *number);
