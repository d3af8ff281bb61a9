/* File names, and where a write to one would land. */
#pragma once

#include "base/pool.h"

#include <limits.h>
#include <sys/types.h>

/* What follows the last slash. */
const char *path_base(const char *path);

typedef enum {
    TARGET_NEW,
    TARGET_FILE,
    TARGET_DEVICE,     /* or a pipe */
    TARGET_DESCRIPTOR, /* one of ours that is already open, such as /dev/stdout */
} TargetKind;

typedef struct {
    TargetKind kind;
    char path[PATH_MAX]; /* after following symbolic links */
    mode_t permissions;  /* of a TARGET_FILE */
    int descriptor;      /* of a TARGET_DESCRIPTOR */
} Target;

static inline bool target_is_stream(const Target *target) {
    return target->kind == TARGET_DEVICE || target->kind == TARGET_DESCRIPTOR;
}

/* Refuses a folder, and a file that the user may not write. */
Error *path_resolve(const char *path, Target *target);

/* Whether two paths lead to one file, which need not exist yet. Streams never count. */
bool path_same_file(const char *first, const char *second);

/* "cannot write PATH: ..." for an errno: an input error if another path would mend it. */
NEVER_NULL Error *path_write_error(const char *path, int number);
