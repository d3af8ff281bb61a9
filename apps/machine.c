#include "apps/machine.h"

#include "base/hash.h"
#include "base/threads.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Copies what follows `key` on the first line that has it. */
static bool read_after(const char *path, const char *key, char rest[PATH_MAX]) {
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    char line[PATH_MAX];
    const char *found = NULL;
    while (!found && fgets(line, sizeof line, file))
        found = strstr(line, key);
    fclose(file);
    if (found)
        snprintf(rest, PATH_MAX, "%.*s", (int)strcspn(found + strlen(key), "\n"),
                 found + strlen(key));
    return found;
}

/* The number after `key`, divided by a second number if one follows; infinite for "max" or none. */
static double read_limit(const char *path, const char *key) {
    char rest[PATH_MAX], *end = NULL;
    if (!read_after(path, key, rest))
        return INFINITY;
    double limit = strtod(rest, &end), divisor = strtod(end, NULL);
    return limit > 0 ? limit / fmax(divisor, 1) : INFINITY;
}

/* The tightest limit in `file` of our control group and those above it. */
static double control_group_limit(const char *key, const char *root, const char *file) {
    char group[PATH_MAX] = "", path[2 * PATH_MAX];
    read_after("/proc/self/cgroup", key, group);
    for (double limit = INFINITY;;) {
        snprintf(path, sizeof path, "%s%s/%s", root, group, file);
        limit = fmin(limit, read_limit(path, ""));
        char *slash = strrchr(group, '/');
        if (!slash)
            return limit;
        *slash = '\0';
    }
}

static uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = hash_mix(hash ^ ((const unsigned char *)bytes)[i]);
    return hash;
}

/* How many ranks are bound to the same cores of the same machine as this one. */
static Error *count_sharers(const Comm *comm, int *sharers) {
    char host[HOST_NAME_MAX + 1] = "";
    cpu_set_t cores = {0};
    gethostname(host, sizeof host - 1);
    sched_getaffinity(0, sizeof cores, &cores);
    uint64_t place = hash_bytes(hash_bytes(0, host, sizeof host), &cores, sizeof cores);

    SCRATCH(scratch);
    uint64_t *places = NULL;
    NEW(scratch, places, comm->size);
    comm_gather_all(comm, &place, sizeof place, places);
    *sharers = 0;
    for (int rank = 0; rank < comm->size; rank++)
        *sharers += places[rank] == place;
    return NULL;
}

Error *machine_threads(const Comm *comm, int *threads) {
    int sharers = 1;
    TRY(count_sharers(comm, &sharers));
    double share = threads_count();
    const char *asked = getenv("OMP_NUM_THREADS");
    if (!asked || strtol(asked, NULL, 10) < 1) {
        double quota = control_group_limit("0::", "/sys/fs/cgroup", "cpu.max");
        share = floor(fmin(share / sharers, ceil(quota) / comm->size_on_machine));
    }
    double fewest = -fmax(share, 1);
    comm_max(comm, &fewest, 1);
    *threads = (int)-fewest;
    return NULL;
}

/* What a ulimit leaves; `used` is the line of the process's status that counts against it. */
static double process_room(int resource, const char *used) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    double kilobytes = read_limit("/proc/self/status", used);
    return fmax((double)limit.rlim_cur - (isinf(kilobytes) ? 0 : 1024 * kilobytes), 0);
}

MemoryLimit machine_memory(int sharers) {
    double in_group =
        fmin(control_group_limit("0::", "/sys/fs/cgroup", "memory.max"),
             control_group_limit(":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"));
    const MemoryLimit limits[] = {
        {1024 * read_limit("/proc/meminfo", "MemAvailable:") / sharers, "is free on this machine"},
        {in_group / sharers, "is allowed to this container or job"},
        {process_room(RLIMIT_AS, "VmSize:"), "is left under ulimit -v"},
        {process_room(RLIMIT_DATA, "VmData:"), "is left under ulimit -d"},
    };
    MemoryLimit tightest = limits[0];
    for (int i = 1; i < LENGTH(limits); i++)
        if (limits[i].bytes < tightest.bytes)
            tightest = limits[i];
    return tightest;
}

double machine_peak_mb(void) {
    /* Unlike getrusage, this leaves out the peak of the process that started us. */
    double kilobytes = read_limit("/proc/self/status", "VmHWM:");
    struct rusage usage;
    if (isinf(kilobytes) && getrusage(RUSAGE_SELF, &usage) == 0)
        kilobytes = (double)usage.ru_maxrss;
    return kilobytes / 1024;
}
