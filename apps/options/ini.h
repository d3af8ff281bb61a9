/* The lines of an INI file, as people write them. Libraries for the format know no quotes, and drop
 * what follows a heading, so it is read here. */
#pragma once

#include "base/pool.h"

typedef struct {
    const char *key;    /* with plain characters; NULL if the line has none */
    const char *value;  /* without its quotes; NULL if there is only a key */
    char separator;     /* = or :, or 0 without a value */
    bool after_heading; /* the line starts with a [heading] */
} IniLine;

/* Reads `key = value` or `key: value`. A # or ; starts a comment at the start of the line or after
 * a space, but not within quotes round the value. `text` is one line without its end. */
Error *ini_read_line(Pool *pool, const char *text, IniLine *line);
