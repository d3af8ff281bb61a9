/* The transport of a build without MPI. It never starts, so nothing else here is ever called. */
#include "base/transport.h"

Error *transport_start(Comm *world) {
    (void)world;
    return error_input("this build has no MPI: run it without mpirun, or install libopenmpi-dev "
                       "and build again");
}

int transport_conclude(const Comm *world, const Error *error, void (*report)(const Error *error)) {
    (void)world, (void)error, (void)report;
    return ERROR_SYSTEM;
}

void transport_reduce(Reduction reduction, void *values, int count) {
    (void)reduction, (void)values, (void)count;
}

void transport_broadcast(int root, void *data, int bytes) {
    (void)root, (void)data, (void)bytes;
}

void transport_gather_all(const void *mine, int bytes, void *all) {
    (void)mine, (void)bytes, (void)all;
}

void transport_swap_counts(const int64_t *out, int64_t *in) {
    (void)out, (void)in;
}

void transport_post_send(int to, const void *data, int bytes) {
    (void)to, (void)data, (void)bytes;
}

void transport_post_receive(int from, void *data, int bytes) {
    (void)from, (void)data, (void)bytes;
}

void transport_wait(void) {
}
