/* The thread count, the team that runs, and even cuts of work. */
#include "base/threads.h"

#include <omp.h>

/* Less work than this takes about as long as waking a thread. */
enum { WORK_PER_PART = 8192 };

/* Only a program sets these. Without them the count is OpenMP's own, of the calling thread. */
static _Thread_local TeamRule *team_rule;
static int count_asked;

int threads_count(void) {
    int count = count_asked ? count_asked : omp_get_max_threads();
    return count < THREADS_MAX ? count : THREADS_MAX;
}

void threads_set_count(int count) {
    if (team_rule)
        count_asked = count;
    omp_set_num_threads(count);
}

void threads_follow(TeamRule *rule) {
    count_asked = threads_count();
    team_rule = rule;
}

int threads_parts(int64_t work) {
    int64_t deserved = work / WORK_PER_PART;
    int count = deserved < 2 ? 1 : threads_count();
    if (count == 1)
        return 1;
    if (team_rule && omp_get_level() == 0) /* a parallel loop is about to start */
        omp_set_num_threads(team_rule(count));
    return deserved < count ? (int)deserved : count;
}

static int32_t first_of_part(const int64_t *start, int32_t count, int part, int parts) {
    if (part == parts)
        return count;
    int64_t target = start[0] + (start[count] - start[0]) * part / parts;
    int32_t low = 0, high = count;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (start[middle] < target)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Range range_part_by_size(const int64_t *start, int32_t count, int part, int parts) {
    return (Range){first_of_part(start, count, part, parts),
                   first_of_part(start, count, part + 1, parts)};
}

Error *threads_run(int parts, ThreadTask *task, void *context) {
    Error *errors[THREADS_MAX];
#pragma omp parallel for schedule(static) if (parts > 1)
    for (int part = 0; part < parts; part++)
        errors[part] = task(context, part, parts);

    Error *first = NULL;
    for (int part = 0; part < parts; part++)
        first = error_first(first, errors[part]);
    return first;
}

int64_t offsets_from_sizes(int64_t *start, int32_t count) {
    start[0] = 0;
    for (int32_t i = 0; i < count; i++)
        start[i + 1] += start[i];
    return start[count];
}
