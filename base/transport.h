/* What comm.c needs of MPI. Apart from transport_start, these are called only on several ranks. */
#pragma once

#include "base/comm.h"

/* Called only under a launcher. */
Error *transport_start(Comm *world);

/* Meets the other ranks at the program's end. See comm_conclude. */
int transport_conclude(const Comm *world, const Error *error, void (*report)(const Error *error));

typedef enum { REDUCE_SUM, REDUCE_MAX, REDUCE_SUM_COUNTS } Reduction;
void transport_reduce(Reduction reduction, void *values, int count);

void transport_broadcast(int root, void *data, int bytes);
void transport_gather_all(const void *mine, int bytes, void *all);

/* One count to each rank, and one from each. */
void transport_swap_counts(const int64_t *out, int64_t *in);

/* Between two waits, at most one send to and one receive from each rank may be posted. */
void transport_post_send(int to, const void *data, int bytes);
void transport_post_receive(int from, void *data, int bytes);
void transport_wait(void);
