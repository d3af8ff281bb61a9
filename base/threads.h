/* Splitting work between OpenMP threads. Work is cut into parts that depend on the thread count
 * alone, never on timing, so that the same input and thread count give the same bits.
 *
 * The team that runs the parts may be smaller than that count. So parts never wait for each other,
 * and a sum goes by parts, not by OpenMP's reduction. */
#pragma once

#include "base/error.h"

enum { THREADS_MAX = 1024 };

typedef struct {
    int32_t begin, end;
} Range;

int threads_count(void);
void threads_set_count(int count);

/* For a program's main thread: from now on, `rule` says how many of the threads really run. It is
 * asked often, between parallel loops. */
typedef int TeamRule(int count);
void threads_follow(TeamRule *rule);

/* How many parts `work` simple operations deserve: the thread count, or fewer for little work. */
int threads_parts(int64_t work);

static inline bool range_holds(Range range, int32_t i) {
    return (uint32_t)(i - range.begin) < (uint32_t)(range.end - range.begin);
}

/* Part `part` of 0 .. count - 1, cut evenly. */
static inline Range range_part(int32_t count, int part, int parts) {
    return (Range){(int32_t)((int64_t)count * part / parts),
                   (int32_t)((int64_t)count * (part + 1) / parts)};
}

/* The part of those that holds `i`. */
static inline int range_part_of(int32_t count, int32_t i, int parts) {
    return (int)((((int64_t)i + 1) * parts - 1) / count);
}

/* As range_part, but balanced by size: item i spans start[i] .. start[i + 1]. */
Range range_part_by_size(const int64_t *start, int32_t count, int part, int parts);

/* Runs `task` for each part, in parallel. Returns the error of the lowest part that failed. */
typedef Error *ThreadTask(void *context, int part, int parts);
Error *threads_run(int parts, ThreadTask *task, void *context);

/* Turns sizes in start[1 .. count] into offsets from start[0] = 0. Returns the total. */
int64_t offsets_from_sizes(int64_t *start, int32_t count);
