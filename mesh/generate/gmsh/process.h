/* Runs the Gmsh SDK in child processes. Gmsh prints, sets the locale and the thread count, obeys a
 * script's Exit, and aborts on some geometries; none of that can reach the caller from there.
 *
 * A session's host loads Gmsh and prepares a model, once. Each attempt to mesh it runs in a fork of
 * the host, so it starts from the untouched model, and a crash loses that attempt alone. */
#pragma once

#include <sys/types.h>

#include "base/log.h"
#include "base/text.h"
#include "mesh/generate/gmsh/sdk.h"

enum { SESSION_MESSAGES = PARCEL_COUNT, SESSION_ARGUMENT, SESSION_FILE_COUNT };

typedef struct {
    pid_t host;      /* 0 once it has ended */
    int host_status; /* as from waitpid */
    int sockets[2];  /* the parent's end and the host's */
    int files[SESSION_FILE_COUNT];
} GmshSession;

/* Runs in the host. What it writes to `context` is seen by the jobs, but not by the parent. */
typedef void GmshPreparation(Gmsh *gmsh, void *context);

/* Runs in a child, and leaves a mesh in Gmsh's model. Returns a number for the parent. */
typedef double GmshJob(Gmsh *gmsh, const void *argument);

typedef struct {
    Text mesh, shape, faces; /* the parcels */
    double number;
} GmshResult;

/* Does not wait: if the preparation fails, every attempt does. `prepare` may be NULL. After a
 * success, the session must be closed. */
Error *gmsh_open(GmshSession *session, GmshPreparation *prepare, void *context);

/* The job gets a copy of the `size` bytes at `argument`. Pointers among them lead into the host's
 * memory, which is the caller's as it was when the session opened. Gmsh's first error becomes ours,
 * and its warnings go to the log as details. After an input error, `result` has what was sent. */
Error *gmsh_attempt(Pool *pool, GmshSession *session, GmshJob *job, const void *argument,
                    size_t size, const Log *log, GmshResult *result);

void gmsh_close(GmshSession *session);

/* A session of one attempt, whose job gets `context` itself. */
Error *gmsh_run(Pool *pool, GmshJob *job, const void *context, const Log *log, GmshResult *result);
