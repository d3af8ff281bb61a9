/* Time, in seconds. */
#pragma once

#include <time.h>

static inline double clock_read(clockid_t which) {
    struct timespec now;
    clock_gettime(which, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Since some fixed moment; never runs backwards. */
static inline double clock_seconds(void) {
    return clock_read(CLOCK_MONOTONIC);
}
