/* The matrices that carry vectors between two levels. Every function is collective. */
#pragma once

#include "solver/result.h"
#include "sparse/matrix.h"

typedef struct {
    Matrix p, r; /* the prolongation and its transpose */
} Interpolation;

typedef struct {
    Interpolation velocity, pressure;
} Transfer;

/* Replaces the prolongation by `onward` times it. */
Error *interpolation_continue(Pool *pool, const Matrix *onward, Interpolation *interpolation);

/* The transfers of a whole hierarchy, kept for the next values of its system. {0} is empty. */
typedef struct {
    Pool pool;
    int count;
    int64_t coarsest_nodes;     /* of the plan that made them, which says where they end */
    Transfer below[LEVELS_MAX]; /* each level */
} KeptTransfers;

/* Copies `transfer`. */
Error *kept_transfers_append(KeptTransfers *kept, const Transfer *transfer);

void kept_transfers_clear(KeptTransfers *kept);
