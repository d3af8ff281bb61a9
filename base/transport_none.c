/* The transport of a build without MPI. It never starts or opens, so the rest is never called. */
#include "base/transport.h"

/* NOLINTBEGIN(misc-unused-parameters) */
#pragma GCC diagnostic ignored "-Wunused-parameter"

static Error *no_mpi(void) {
    return error_input("this build has no MPI: run it without mpirun, or install libopenmpi-dev "
                       "and build again");
}

Error *transport_start(int *handle) {
    return no_mpi();
}

void transport_stop(void) {
}

Error *transport_open(Pool *pool, int handle, TransportRanks *ranks, Transport **transport) {
    return no_mpi();
}

void transport_close(Transport *transport) {
}

int transport_conclude(Transport *farewell, const Error *error,
                       void (*report)(const Error *error)) {
    return ERROR_SYSTEM;
}

void transport_reduce(Transport *transport, Reduction reduction, void *values, int count) {
}

void transport_broadcast(Transport *transport, int root, void *data, int bytes) {
}

void transport_gather_all(Transport *transport, const void *mine, int bytes, void *all) {
}

void transport_swap_counts(Transport *transport, const int64_t *out, int64_t *in) {
}

void transport_post_send(Transport *transport, int to, const void *data, int bytes) {
}

void transport_post_receive(Transport *transport, int from, void *data, int bytes) {
}

void transport_wait(Transport *transport) {
}
/* NOLINTEND(misc-unused-parameters) */
