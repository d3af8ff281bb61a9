/* Lists of strings. */
#pragma once

#include "base/pool.h"

typedef struct {
    int count;
    const char **items;
} Texts;

/* The text is not copied. NULL, from an allocation that failed, is an error. */
Error *texts_add(Pool *pool, Texts *texts, const char *text);

/* Adds the parts of `text` between separators, trimmed. */
Error *texts_split(Pool *pool, const char *text, char separator, Texts *texts);

/* The index of `text`, or -1. */
int texts_find(const Texts *texts, const char *text);
