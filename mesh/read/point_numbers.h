/* From the numbers by which a file refers to its points, which may have gaps, to our indices. */
#pragma once

#include "base/pool.h"

typedef struct {
    int64_t number;
    int32_t index;
} NumberedPoint;

typedef struct {
    int32_t count;
    NumberedPoint *list; /* the parser fills it; then it is sorted, unless there is a table */
    int32_t *table;      /* for dense numbers: the point with each of `span` from `lowest`, or -1 */
    uint64_t lowest, span;
} PointNumbers;

/* Prepares for look-ups. A number may be listed twice, if with the same x, y, z in `points`. */
Error *point_numbers_index(Pool *pool, const double *points, PointNumbers *numbers);

/* The slow half of point_numbers_find. */
int32_t point_numbers_search(const PointNumbers *numbers, int64_t number);

/* -1 if there is none. */
static inline int32_t point_numbers_find(const PointNumbers *numbers, int64_t number) {
    uint64_t place = (uint64_t)number - numbers->lowest;
    return place < numbers->span ? numbers->table[place] : point_numbers_search(numbers, number);
}
