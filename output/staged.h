/* Files that appear whole or not at all. A file is written under a temporary name beside its
 * target and renamed at the end, so a failure or a signal keeps the old one.
 *
 * A symbolic link is followed, and stays a link. A device, a pipe, or a name for an open descriptor
 * such as /dev/stdout is written directly and never replaced. */
#pragma once

#include "base/comm.h"

/* Finds, without touching an old file, whether `path` can be written. Fails with an input error. */
Error *staged_check(const char *path);

/* Writes a whole file from memory. */
Error *staged_save(const char *path, const void *data, size_t bytes);

/* Undoes every write that is under way. Async-signal-safe, from any thread: it is for the handler
 * of a signal that ends the process, and no file can be staged after it. */
void staged_abandon_all(void);

/* {0} is no file. */
typedef struct {
    const char *path; /* as the caller gave it; not copied */
    int descriptor;
    struct Stage *stage;
} StagedFile;

/* Whether or not this succeeds, `file` may be passed to staged_finish. */
Error *staged_open(const char *path, StagedFile *file);

Error *staged_write(StagedFile *file, const void *data, size_t bytes);
PRINTF_LIKE(2) Error *staged_print(StagedFile *file, const char *format, ...);

/* The temporary name, or NULL if the file is written directly and so cannot be sought in. */
const char *staged_temporary_name(const StagedFile *file);

/* Moves the next write, as lseek does. Needs a file with a temporary name. */
Error *staged_seek(StagedFile *file, int64_t offset, int whence);

/* Collective. Closes `count` files. If no rank passes an error, all files of all ranks take their
 * places; else none does. Consumes `error`, and returns the same outcome on every rank. */
Error *staged_finish(const Comm *comm, StagedFile *files, int count, Error *error);
