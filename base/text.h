/* Reading files, and text as users' editors and tools write it. */
#pragma once

#include "base/pool.h"

/* Zero bytes that follow every Text, so that it is a C string and scanners may read ahead. */
enum { TEXT_PADDING = 32 };

/* Bytes; they may hold zeros. */
typedef struct {
    char *bytes;
    size_t size;
} Text;

/* The whole of a file or a pipe, as it is. The error names the path. */
Error *text_read_file(Pool *pool, const char *path, Text *text);

Error *text_copy(Pool *pool, const void *bytes, size_t size, Text *text);

/* Drops a byte-order mark, and turns UTF-16 (with a mark, or starting with ASCII) into UTF-8.
 * Leaves anything else alone, binary data too. `text` is updated to point into itself or `pool`. */
Error *text_decode_wide(Pool *pool, Text *text);

/* A copy in valid UTF-8: of the bytes themselves if they are that, else read as Windows-1252. */
Error *text_decode_legacy(Pool *pool, const char *bytes, size_t size, Text *text);

/* A text file in any of those encodings, as valid UTF-8. Line ends stay as they are. */
Error *text_read_utf8(Pool *pool, const char *path, Text *text);

/* For UTF-8; knows the letter cases of Latin, Greek and Cyrillic. */
bool text_equal_ignoring_case(const char *a, const char *b);

/* True if all of `text` is a decimal integer that fits. */
bool text_to_int(const char *text, int *value);
