#include "mesh/read/point_numbers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A table this many times as long as the list of points still beats a search. */
enum { TABLE_SLACK = 16 };

static int by_number(const void *a, const void *b) {
    int64_t p = ((const NumberedPoint *)a)->number, q = ((const NumberedPoint *)b)->number;
    return (p > q) - (p < q);
}

int32_t point_numbers_search(const PointNumbers *numbers, int64_t number) {
    if (numbers->table || !numbers->count)
        return -1;
    const NumberedPoint *found = bsearch(&(NumberedPoint){.number = number}, numbers->list,
                                         numbers->count, sizeof *found, by_number);
    return found ? found->index : -1;
}

/* Some writers list a node once for each entity or partition that it touches. */
static Error *check_repeat(const double *points, NumberedPoint point, int32_t earlier) {
    for (int k = 0; k < 3; k++)
        if (points[(size_t)point.index * 3 + k] != points[(size_t)earlier * 3 + k])
            return error_input("this section gives node %" PRId64 " two positions: the file is "
                               "damaged; export it again",
                               point.number);
    return NULL;
}

static Error *sort_numbers(const double *points, PointNumbers *numbers) {
    NumberedPoint *list = numbers->list;
    qsort(list, numbers->count, sizeof *list, by_number);
    for (int32_t i = 1; i < numbers->count; i++)
        if (list[i].number == list[i - 1].number)
            TRY(check_repeat(points, list[i], list[i - 1].index));
    return NULL;
}

Error *point_numbers_index(Pool *pool, const double *points, PointNumbers *numbers) {
    if (!numbers->count)
        return NULL;
    const NumberedPoint *list = numbers->list;
    int64_t lowest = INT64_MAX, highest = INT64_MIN;
    for (int32_t i = 0; i < numbers->count; i++) {
        lowest = list[i].number < lowest ? list[i].number : lowest;
        highest = list[i].number > highest ? list[i].number : highest;
    }
    if ((uint64_t)highest - (uint64_t)lowest >= (uint64_t)numbers->count * TABLE_SLACK)
        return sort_numbers(points, numbers);

    numbers->lowest = lowest;
    numbers->span = highest - lowest + 1;
    NEW(pool, numbers->table, numbers->span);
    memset(numbers->table, -1, numbers->span * sizeof *numbers->table);
    for (int32_t i = 0; i < numbers->count; i++) {
        int32_t *entry = &numbers->table[list[i].number - lowest];
        if (*entry >= 0)
            TRY(check_repeat(points, list[i], *entry));
        *entry = i;
    }
    return NULL;
}
