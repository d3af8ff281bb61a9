/* What the command line of stokes_study asks for. */
#pragma once

#include "apps/study/texts.h"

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
