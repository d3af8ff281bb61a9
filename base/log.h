/* How library code tells the program what is going on. It never prints by itself.
 * Under MPI only what rank 0 logs is shown. */
#pragma once

#include "base/error.h"

typedef enum {
    LOG_STAGE,   /* a stage begins: "meshing", "assembling" */
    LOG_NOTE,    /* worth a line in a normal run */
    LOG_DETAIL,  /* for --verbose */
    LOG_WARNING, /* goes into the report too */
} LogKind;

/* Either callback may be NULL, and so may a `const Log *`. */
typedef struct {
    void (*message)(void *context, LogKind kind, const char *text);
    void (*iteration)(void *context, int iteration, double relative_residual);
    void *context;
} Log;

PRINTF_LIKE(3) void log_message(const Log *log, LogKind kind, const char *format, ...);
void log_iteration(const Log *log, int iteration, double relative_residual);
