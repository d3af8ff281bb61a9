/* Reading what users type: names from a list, and numbers. */
#pragma once

#include "base/pool.h"

/* A list of names, by index from 0; NULL past the last. */
typedef const char *NameList(int index);

/* The index of `word` in any letter case, or -1. */
int words_find(NameList *names, const char *word);

/* The same in an array, where an exact match wins: users' names may differ in letter case alone. */
int words_find_among(const char *const *names, int count, const char *word);

/* The one of `count` names that `word` is most likely a slip for; NULL if none is near. */
const char *words_nearest(const char *const *names, int count, const char *word);

/* "a, b, c". NULL when out of memory. */
char *words_join(Pool *pool, const char *const *names, int count, const char *separator);

/* "unknown WHAT 'word'; did you mean 'x'? The choices are: ..." */
NEVER_NULL Error *words_unknown(const char *what, const char *word, const char *const *names,
                                int count);

/* Finds `word` as words_find does, or fails as words_unknown does. */
Error *words_choose(const char *what, NameList *names, const char *word, int *index);

/* The names of a short list as an array. */
enum { NAMES_MAX = 64 };
int words_collect(NameList *names, const char *array[NAMES_MAX]);

/* A copy of the first `length` bytes without the spaces around them. NULL when out of memory. */
char *words_trim(Pool *pool, const char *text, size_t length);

bool words_equal_but_for_spaces(const char *a, const char *b);

/* All of `text` as one finite number. */
Error *words_number(const char *text, double *number);

/* 1234567 as "1,234,567". */
typedef struct {
    char text[32];
} Grouped;
Grouped words_grouped(int64_t count);
