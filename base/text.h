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

/* The one rule for letter case, in place of strcasecmp and its kin: for UTF-8 in any locale, with
 * the cases of Latin, Greek and Cyrillic. */
bool text_equal_ignoring_case(const char *a, const char *b);
int text_compare_ignoring_case(const char *a, const char *b); /* orders, as strcmp does */
bool text_starts_ignoring_case(const char *text, const char *prefix);

/* What follows `prefix`, in any letter case, at the start of `text`; NULL if it is not there. */
const char *text_after_prefix(const char *text, const char *prefix);

/* The one rule for file endings: from the last dot of the file's own name, in any letter case.
 * `ending` has its dot. This is for files that we write, where a.vtu.gz is no .vtu. */
bool file_has_ending(const char *path, const char *ending);

/* For files that we read: it looks through a trailing .gz, so a.MSH.gz is a .msh. */
bool file_has_format(const char *path, const char *ending);

/* Where that ending starts in `path`, with the .gz if one follows; at the end if there is none. */
const char *file_format_ending(const char *path);

/* True if all of `text` is a decimal integer that fits. */
bool text_to_int(const char *text, int *value);
