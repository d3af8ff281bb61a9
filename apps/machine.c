/* Reads the limits on cores and memory from Linux's files. */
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

/* The number after `key` on the first line that starts with it, divided by a second number if one
 * follows. Where there is none, or a word for no limit such as "max" or -1, it is `otherwise`. */
static double read_number(const char *folder, const char *name, const char *key, double otherwise) {
    char path[2 * PATH_MAX], line[256];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return otherwise;
    bool found = false;
    while (!found && fgets(line, sizeof line, file))
        found = strncmp(line, key, strlen(key)) == 0;
    fclose(file);
    if (!found)
        return otherwise;
    char *end = NULL;
    double number = strtod(line + strlen(key), &end), divisor = strtod(end, NULL);
    return number > 0 ? number / fmax(divisor, 1) : otherwise;
}

/* Our group for a controller of version 1, or for "" in version 2, from the lines
 * "NUMBER:CONTROLLER,CONTROLLER:GROUP". It stays as it is if there is none. */
static void find_group(const char *root, const char *controller, char group[PATH_MAX]) {
    char line[PATH_MAX];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = fopen(line, "re");
    if (!file)
        return;
    while (fgets(line, sizeof line, file)) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        while (rest && controllers)
            if (strcmp(strsep(&controllers, ","), controller) == 0)
                snprintf(group, PATH_MAX, "%.*s", (int)strcspn(rest, "\n"), rest);
    }
    fclose(file);
}

/* The least that our control group and those above it allow. */
static double tightest_group(const char *root, const char *controller,
                             double (*allowed)(const char *folder)) {
    char group[PATH_MAX] = "", folder[PATH_MAX + 256];
    find_group(root, controller, group);
    for (double least = INFINITY;;) {
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, controller, group);
        least = fmin(least, allowed(folder));
        char *slash = strrchr(group, '/');
        if (!slash)
            return least;
        *slash = '\0';
    }
}

static double cores_v1(const char *folder) {
    return read_number(folder, "cpu.cfs_quota_us", "", INFINITY) /
           read_number(folder, "cpu.cfs_period_us", "", 1);
}

static double cores_v2(const char *folder) {
    return read_number(folder, "cpu.max", "", INFINITY);
}

/* A group's use counts the cache of files, which the kernel drops when the memory is needed. */
static double memory_v1(const char *folder) {
    return read_number(folder, "memory.limit_in_bytes", "", INFINITY) -
           read_number(folder, "memory.usage_in_bytes", "", 0) +
           read_number(folder, "memory.stat", "total_active_file ", 0) +
           read_number(folder, "memory.stat", "total_inactive_file ", 0);
}

static double memory_v2(const char *folder) {
    return read_number(folder, "memory.max", "", INFINITY) -
           read_number(folder, "memory.current", "", 0) +
           read_number(folder, "memory.stat", "active_file ", 0) +
           read_number(folder, "memory.stat", "inactive_file ", 0);
}

GroupRoom machine_group_room(const char *root) {
    double bytes =
        fmin(tightest_group(root, "memory", memory_v1), tightest_group(root, "", memory_v2));
    return (GroupRoom){
        .cores = fmin(tightest_group(root, "cpu", cores_v1), tightest_group(root, "", cores_v2)),
        .bytes = fmax(bytes, 0)};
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
        double quota = machine_group_room("").cores;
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
    return fmax((double)limit.rlim_cur - 1024 * read_number("/proc/self", "status", used, 0), 0);
}

MemoryLimit machine_memory(int sharers) {
    double free_bytes = 1024 * read_number("/proc", "meminfo", "MemAvailable:", INFINITY);
    const MemoryLimit limits[] = {
        {free_bytes / sharers, "is free on this machine"},
        {machine_group_room("").bytes / sharers, "is left to this container or job"},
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
    double kilobytes = read_number("/proc/self", "status", "VmHWM:", INFINITY);
    struct rusage usage;
    if (isinf(kilobytes) && getrusage(RUSAGE_SELF, &usage) == 0)
        kilobytes = (double)usage.ru_maxrss;
    return kilobytes / 1024;
}
