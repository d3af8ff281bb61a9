/* Measures how long our threads wait for a core, and sizes their team by it. */
#include "apps/cores.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/text.h"
#include "base/threads.h"

/* The time between two looks: a few of the scheduler's turns. Shorter reacts sooner to other runs,
 * and longer takes less notice of a passing disturbance. The other times are multiples of it. */
static const double LOOK_SECONDS = 0.008;

/* A thread that shares its core stands in line half of the time; a system's chores cost far less.
 */
static const double CROWDED = 0.3;

/* Trying more threads wastes a look if the machine is still busy, so it is done ever more seldom.
 */
static const double PATIENCE_LOOKS_MAX = 64;

/* A look reads a file for each thread, and may take at most this share of the time. */
static const double LOOKING_SHARE = 0.005;

int cores_choose_team(Bench *bench, int asked, double seconds, double in_line) {
    int team = bench->benched < asked ? asked - bench->benched : 1;
    bench->calm += seconds;
    if (in_line > CROWDED) {
        if (team > 1)
            bench->patience =
                fmin(fmax(4 * bench->patience, LOOK_SECONDS), PATIENCE_LOOKS_MAX * LOOK_SECONDS);
        team = (int)fmax(team - ceil(in_line - CROWDED), 1);
        bench->calm = 0;
    } else if (bench->calm >= bench->patience) {
        if (team == asked)
            bench->patience = 0;
        team = 2 * team < asked ? 2 * team : asked;
        bench->calm = 0;
    }
    bench->benched = asked - team;
    return team;
}

/* The second number of Linux's schedstat is the nanoseconds spent on a run queue. */
static double thread_seconds_in_line(DIR *threads, const char *thread) {
    char path[NAME_MAX + 16], numbers[96] = "", *second = NULL;
    snprintf(path, sizeof path, "%s/schedstat", thread);
    int file = openat(dirfd(threads), path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    ssize_t length = read(file, numbers, sizeof numbers - 1);
    close(file);
    if (length <= 0)
        return 0;
    (void)strtoull(numbers, &second, 10);
    return 1e-9 * (double)strtoull(second, NULL, 10);
}

/* Summed over our threads; zero on a system that does not tell. */
static double seconds_in_line(void) {
    DIR *threads = opendir("/proc/self/task");
    if (!threads)
        return 0;
    double seconds = 0;
    for (const struct dirent *entry; (entry = readdir(threads));)
        if (entry->d_name[0] != '.')
            seconds += thread_seconds_in_line(threads, entry->d_name);
    closedir(threads);
    return seconds;
}

static double thread_cpu_seconds(void) {
    return clock_read(CLOCK_THREAD_CPUTIME_ID);
}

static struct {
    Bench bench;
    double when, in_line, next;
} last_look;

static int team_for_the_load(int asked) {
    double now = clock_seconds();
    if (now >= last_look.next) {
        double before = thread_cpu_seconds(), in_line = seconds_in_line();
        double cost = thread_cpu_seconds() - before, seconds = now - last_look.when;
        cores_choose_team(&last_look.bench, asked, seconds,
                          (in_line - last_look.in_line) / seconds);
        last_look.when = now;
        last_look.in_line = in_line;
        last_look.next = now + fmax(LOOK_SECONDS, cost / LOOKING_SHARE);
    }
    return last_look.bench.benched < asked ? asked - last_look.bench.benched : 1;
}

void cores_share(void) {
    const char *policy = getenv("OMP_WAIT_POLICY");
    if (policy && text_equal_ignoring_case(policy, "active"))
        return;
    last_look.when = clock_seconds();
    last_look.in_line = seconds_in_line();
    last_look.next = last_look.when + LOOK_SECONDS;
    /* Loading the program was a first look, and short runs cannot afford to waste another. */
    if (last_look.in_line > CROWDED * (last_look.in_line + thread_cpu_seconds()))
        last_look.bench = (Bench){.benched = THREADS_MAX, .patience = 2 * LOOK_SECONDS};
    threads_follow(team_for_the_load);
}
