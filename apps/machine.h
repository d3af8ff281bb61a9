/* What the machine lets this process use. */
#pragma once

#include "base/comm.h"

/* Collective. The threads for each rank: OMP_NUM_THREADS if it is set, else the rank's share of
 * the cores that affinity and control groups allow. */
Error *machine_threads(const Comm *comm, int *threads);

typedef struct {
    double bytes;       /* infinite if no limit is known */
    const char *source; /* completes "only N GB ...": "is free on this machine" */
} MemoryLimit;

/* The memory that one of `sharers` like processes on this machine can reach. */
MemoryLimit machine_memory(int sharers);

/* What the control groups of version 1 and 2 leave to this process; infinite where they set no
 * limit. `root` stands before /proc and /sys, and is "" except in tests. */
typedef struct {
    double cores, bytes;
} GroupRoom;
GroupRoom machine_group_room(const char *root);

/* The peak resident memory of this process. */
double machine_peak_mb(void);
