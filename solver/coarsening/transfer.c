/* Extends and keeps the matrices between levels. */
#include "solver/coarsening/transfer.h"

Error *interpolation_continue(Pool *pool, const Matrix *onward, Interpolation *interpolation) {
    Matrix first = interpolation->p;
    TRY(matrix_multiply(pool, onward, &first, &interpolation->p));
    return matrix_transpose(pool, &interpolation->p, &interpolation->r);
}

static Error *copy_interpolation(Pool *pool, const Interpolation *from, Interpolation *to) {
    TRY(matrix_copy(pool, &from->p, &to->p));
    return matrix_copy(pool, &from->r, &to->r);
}

Error *kept_transfers_append(KeptTransfers *kept, const Transfer *transfer) {
    assert(kept->count < LEVELS_MAX);
    Transfer *copy = &kept->below[kept->count];
    TRY(copy_interpolation(&kept->pool, &transfer->velocity, &copy->velocity));
    TRY(copy_interpolation(&kept->pool, &transfer->pressure, &copy->pressure));
    kept->count++;
    return NULL;
}

void kept_transfers_clear(KeptTransfers *kept) {
    pool_clear(&kept->pool);
    kept->count = 0;
}
