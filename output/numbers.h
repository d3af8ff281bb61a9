/* The numbers that files hold, and where a rank's share of them goes. */
#pragma once

#include "base/comm.h"

typedef enum { NUMBER_DOUBLE, NUMBER_INT64, NUMBER_INT32, NUMBER_BYTE } NumberType;

static inline size_t number_size(NumberType type) {
    return type == NUMBER_BYTE ? 1 : type == NUMBER_INT32 ? 4 : 8;
}

/* For indices up to `largest`. */
static inline NumberType number_type_for(int64_t largest) {
    return largest <= INT32_MAX ? NUMBER_INT32 : NUMBER_INT64;
}

static inline void number_set_index(NumberType type, void *numbers, size_t at, int64_t index) {
    if (type == NUMBER_INT32)
        ((int32_t *)numbers)[at] = (int32_t)index;
    else
        ((int64_t *)numbers)[at] = index;
}

/* Collective: the sum of `count` over the ranks below this one. */
static inline int64_t total_on_lower_ranks(const Comm *comm, int64_t count) {
    int64_t below = 0;
    if (comm->rank > 0)
        comm_receive(comm, comm->rank - 1, &below, sizeof below);
    if (comm->rank + 1 < comm->size)
        comm_send(comm, comm->rank + 1, &(int64_t){below + count}, sizeof below);
    return below;
}
