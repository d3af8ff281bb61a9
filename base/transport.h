/* What comm.c needs of MPI. transport_mpi.c has it, and transport_none.c stands in without MPI. */
#pragma once

#include "base/pool.h"

/* A communicator of our own, and the transfers that are under way on it. */
typedef struct Transport Transport;

/* Starts MPI. `handle` receives the world's communicator, as comm_open takes it. */
Error *transport_start(int *handle);
void transport_stop(void);

typedef struct {
    int rank, size, size_on_machine;
} TransportRanks;

/* Collective. Duplicates the communicator, and describes it in `ranks`. */
Error *transport_open(Pool *pool, int handle, TransportRanks *ranks, Transport **transport);
void transport_close(Transport *transport);

/* Meets the other ranks at the program's end, on a transport that carries no work. See
 * comm_conclude. */
int transport_conclude(Transport *farewell, const Error *error, void (*report)(const Error *error));

typedef enum { REDUCE_SUM, REDUCE_MAX, REDUCE_SUM_COUNTS } Reduction;
void transport_reduce(Transport *transport, Reduction reduction, void *values, int count);

void transport_broadcast(Transport *transport, int root, void *data, int bytes);
void transport_gather_all(Transport *transport, const void *mine, int bytes, void *all);

/* One count to each rank, and one from each. */
void transport_swap_counts(Transport *transport, const int64_t *out, int64_t *in);

/* Between two waits, at most one send to and one receive from each rank may be posted. */
void transport_post_send(Transport *transport, int to, const void *data, int bytes);
void transport_post_receive(Transport *transport, int from, void *data, int bytes);
void transport_wait(Transport *transport);
