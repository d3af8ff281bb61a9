/* Choosing a name from a list, and saying what a misspelt one may have meant. */
#pragma once

#include "base/pool.h"

/* A list of names, by index from 0; NULL past the last. */
typedef const char *NameList(int index);

/* The index of `word` in any letter case, or -1. */
int choice_find(NameList *names, const char *word);

/* The same in an array, where an exact match wins: users' names may differ in letter case alone. */
int choice_find_among(const char *const *names, int count, const char *word);

/* The one of `count` names that `word` is most likely a slip for; NULL if none is near. */
const char *choice_nearest(const char *const *names, int count, const char *word);

/* "a, b, c". NULL when out of memory. */
char *choice_join(Pool *pool, const char *const *names, int count, const char *separator);

/* "unknown WHAT 'word'; did you mean 'x'? The choices are: ..." */
NEVER_NULL Error *choice_unknown(const char *what, const char *word, const char *const *names,
                                 int count);

/* Finds `word` as choice_find does, or fails as choice_unknown does. */
Error *choice_read(const char *what, NameList *names, const char *word, int *index);

/* The names of a short list as an array. */
enum { NAMES_MAX = 64 };
int choice_collect(NameList *names, const char *array[NAMES_MAX]);
