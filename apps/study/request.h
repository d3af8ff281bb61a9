/* What the command line of stokes_study asks for. */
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

enum { SCANS_MAX = 2 };

typedef struct {
    const char *key; /* an option of stokes_solve, or "eta" for both weights */
    Texts values;
} Scan;

typedef struct {
    Texts problems, sizes, methods;
    int scan_count;
    Scan scans[SCANS_MAX];
    Texts common;     /* words for stokes_solve's parser, for every run */
    const char *name; /* of the files, without an ending */
    int repeats;
    bool paper, resume, help, version;
} Request;

Error *request_read(Pool *pool, int argc, const char *const *argv, Request *request);
