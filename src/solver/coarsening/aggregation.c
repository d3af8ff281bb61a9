#include "solver/coarsening/aggregation.h"

#include "base/threads.h"

/* A row that joins an aggregate late holds LATE - aggregate at first, so that it draws no others.
 */
enum { FREE = -1, LATE = -2 };

static bool is_link(const Matrix *a, const float *strength, int64_t e) {
    return strength[e] > 0 && a->column[e] < a->rows;
}

static bool neighbours_are_free(const Matrix *a, const float *strength, const int32_t *aggregate_of,
                                int32_t i) {
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++)
        if (is_link(a, strength, e) && aggregate_of[a->column[e]] != FREE)
            return false;
    return true;
}

/* A row whose strong neighbours are all free starts an aggregate with them. This pass is serial:
 * it is short, and so the hierarchy does not depend on the number of threads. */
static int32_t seed_aggregates(const Matrix *a, const float *strength, int32_t *aggregate_of) {
    int32_t count = 0;
    for (int32_t i = 0; i < a->rows; i++) {
        if (aggregate_of[i] != FREE || !neighbours_are_free(a, strength, aggregate_of, i))
            continue;
        aggregate_of[i] = count;
        for (int64_t e = a->start[i]; e < a->start[i + 1]; e++)
            if (is_link(a, strength, e))
                aggregate_of[a->column[e]] = count;
        count++;
    }
    return count;
}

/* There is one: the row would have started an aggregate otherwise. */
static int32_t strongest_aggregate(const Matrix *a, const float *strength,
                                   const int32_t *aggregate_of, int32_t i) {
    int32_t best = FREE;
    float strongest = 0;
    for (int64_t e = a->start[i]; e < a->start[i + 1]; e++)
        if (is_link(a, strength, e) && strength[e] > strongest && aggregate_of[a->column[e]] >= 0) {
            strongest = strength[e];
            best = aggregate_of[a->column[e]];
        }
    return best;
}

int32_t aggregate(const Matrix *a, const float *strength, int32_t *aggregate_of) {
    for (int32_t i = 0; i < a->rows; i++)
        aggregate_of[i] = FREE;
    int32_t count = seed_aggregates(a, strength, aggregate_of);
    for (int32_t i = 0; i < a->rows; i++)
        if (aggregate_of[i] == FREE)
            aggregate_of[i] = LATE - strongest_aggregate(a, strength, aggregate_of, i);
    for (int32_t i = 0; i < a->rows; i++)
        if (aggregate_of[i] < 0)
            aggregate_of[i] = LATE - aggregate_of[i];
    return count;
}
