/* A log for work that may be thrown away or repeated: its warnings are held back, and all else is
 * passed on as detail. */
#pragma once

#include "base/log.h"
#include "base/pool.h"

typedef struct {
    Log log; /* to give to the work */
    const Log *outer;
    Pool *pool;
    int count;
    const char **warnings;
} HeldLog;

/* The warnings are kept in `pool`. One that finds no room there is passed on at once. */
void held_log_open(Pool *pool, const Log *outer, HeldLog *held);

/* Passes the warnings on. `held` may be a copy. */
void held_log_release(const HeldLog *held);
