/* All communication between ranks. One process is the case of one rank, and never starts MPI.
 *
 * A function marked collective must be called by every rank, outside threaded regions. An error
 * that only some ranks meet is simply returned: comm_conclude then ends the others. Use comm_agree
 * where such an error is to be expected, so that all ranks return together. */
#pragma once

#include "base/pool.h"

typedef struct {
    int rank, size;
    int size_on_machine;     /* ranks that share this machine's cores and memory */
    struct Channel *channel; /* its own MPI communicator and traffic counts; copies share them */
} Comm;

/* This process alone. */
const Comm *comm_self(void);

/* Collective. The ranks of a running MPI's communicator, given as MPI_Comm_c2f returns it, on a
 * duplicate that nobody else's messages can meet. comm_close must come before `pool` is cleared. */
Error *comm_open(Pool *pool, int handle, Comm *comm);

/* Collective. Accepts a Comm that is zeroed, or that failed to open. */
void comm_close(Comm *comm);

/* All the ranks that a launcher started, or this process alone. Call once, first of all. It
 * refuses a launcher whose tasks our MPI cannot join. */
Error *comm_start(const Comm **world);

/* The program's last call, with the error that stopped this rank or NULL, which it consumes.
 * Exactly one rank passes an error to `report`. Returns the exit code; if other ranks are stuck
 * waiting for this one, it ends them all with that code and does not return. */
int comm_conclude(const Comm *world, Error *error, void (*report)(const Error *error));

/* Collective. Consumes `error`; every rank gets the error of the lowest rank that had one. */
Error *comm_agree(const Comm *comm, Error *error);

/* Collective reductions, in place. */
void comm_sum(const Comm *comm, double *values, int count);
void comm_max(const Comm *comm, double *values, int count);
void comm_sum_counts(const Comm *comm, int64_t *values, int count);

/* Collective: the sum of `count` over the ranks. */
int64_t comm_total(const Comm *comm, int64_t count);

/* Collective. */
void comm_broadcast(const Comm *comm, int root, void *data, size_t bytes);

/* Collective: `all` receives each rank's `bytes` bytes in rank order. */
void comm_gather_all(const Comm *comm, const void *mine, size_t bytes, void *all);

/* Blocking transfers of any size between two different ranks. */
void comm_send(const Comm *comm, int to, const void *data, size_t bytes);
void comm_receive(const Comm *comm, int from, void *data, size_t bytes);

/* Items grouped by rank: those of rank r are start[r] .. start[r + 1]. */
typedef struct {
    void *items;
    int64_t *start;
} Parcels;

/* Collective: delivers each rank's parcels; `in` holds what arrived, grouped by sender. */
Error *comm_deliver(Pool *pool, const Comm *comm, size_t item_size, Parcels out, Parcels *in);

/* The same when the receiver knows the sizes and has made room. Only ranks that have something
 * for each other talk, or wait. */
void comm_exchange(const Comm *comm, size_t item_size, Parcels out, Parcels in);

/* What this rank has sent on a Comm since it was opened. */
typedef struct {
    int64_t messages, bytes, reductions;
} Traffic;
Traffic comm_sent(const Comm *comm);
