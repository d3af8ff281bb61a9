/* Collectives and transfers of any size, on top of a transport that counts in int. */
#include "base/comm.h"

#include <stdio.h>
#include <string.h>

#include "base/transport.h"

/* MPI counts in int, so longer data goes in several messages. */
enum { MESSAGE_MAX = 1 << 30 };

struct Channel {
    Transport *transport;
    Traffic sent;
};

const Comm *comm_self(void) {
    static const Comm self = {.rank = 0, .size = 1, .size_on_machine = 1};
    return &self;
}

Error *comm_open(Pool *pool, int handle, Comm *comm) {
    *comm = *comm_self();
    struct Channel *channel;
    NEW_ZERO(pool, channel, 1);
    TransportRanks ranks;
    TRY(transport_open(pool, handle, &ranks, &channel->transport));
    *comm = (Comm){ranks.rank, ranks.size, ranks.size_on_machine, channel};
    return NULL;
}

void comm_close(Comm *comm) {
    if (comm->channel)
        transport_close(comm->channel->transport);
    *comm = *comm_self();
}

Error *comm_agree(const Comm *comm, Error *error) {
    if (comm->size == 1)
        return error;
    double precedence = error ? comm->size - comm->rank : 0;
    comm_max(comm, &precedence, 1);
    if (precedence == 0)
        return error;

    struct {
        ErrorKind kind;
        char message[8192];
    } agreed = {0};
    if (error) {
        agreed.kind = error->kind;
        snprintf(agreed.message, sizeof agreed.message, "%s", error->message);
        error_free(error);
    }
    comm_broadcast(comm, comm->size - (int)precedence, &agreed, sizeof agreed);
    return error_new(agreed.kind, "%s", agreed.message);
}

static void reduce(const Comm *comm, Reduction reduction, void *values, int count) {
    if (comm->size == 1)
        return;
    comm->channel->sent.reductions++;
    transport_reduce(comm->channel->transport, reduction, values, count);
}

void comm_sum(const Comm *comm, double *values, int count) {
    reduce(comm, REDUCE_SUM, values, count);
}

void comm_max(const Comm *comm, double *values, int count) {
    reduce(comm, REDUCE_MAX, values, count);
}

void comm_sum_counts(const Comm *comm, int64_t *values, int count) {
    reduce(comm, REDUCE_SUM_COUNTS, values, count);
}

int64_t comm_total(const Comm *comm, int64_t count) {
    comm_sum_counts(comm, &count, 1);
    return count;
}

/* The length of the message that starts `done` bytes into the data. */
static int message_bytes(size_t bytes, size_t done) {
    if (done >= bytes)
        return 0;
    return bytes - done < MESSAGE_MAX ? (int)(bytes - done) : MESSAGE_MAX;
}

void comm_broadcast(const Comm *comm, int root, void *data, size_t bytes) {
    for (size_t done = 0; comm->size > 1 && done < bytes; done += MESSAGE_MAX)
        transport_broadcast(comm->channel->transport, root, (char *)data + done,
                            message_bytes(bytes, done));
}

void comm_gather_all(const Comm *comm, const void *mine, size_t bytes, void *all) {
    if (comm->size == 1)
        memcpy(all, mine, bytes);
    else
        transport_gather_all(comm->channel->transport, mine, (int)bytes, all);
}

static void post_send(const Comm *comm, int to, const char *data, int bytes) {
    comm->channel->sent.messages++;
    comm->channel->sent.bytes += bytes;
    transport_post_send(comm->channel->transport, to, data, bytes);
}

void comm_send(const Comm *comm, int to, const void *data, size_t bytes) {
    for (size_t done = 0; comm->size > 1 && done < bytes; done += MESSAGE_MAX) {
        post_send(comm, to, (const char *)data + done, message_bytes(bytes, done));
        transport_wait(comm->channel->transport);
    }
}

void comm_receive(const Comm *comm, int from, void *data, size_t bytes) {
    for (size_t done = 0; comm->size > 1 && done < bytes; done += MESSAGE_MAX) {
        transport_post_receive(comm->channel->transport, from, (char *)data + done,
                               message_bytes(bytes, done));
        transport_wait(comm->channel->transport);
    }
}

static char *parcel(Parcels parcels, int rank, size_t item_size) {
    return (char *)parcels.items + parcels.start[rank] * item_size;
}

static size_t parcel_bytes(Parcels parcels, int rank, size_t item_size) {
    return (parcels.start[rank + 1] - parcels.start[rank]) * item_size;
}

/* Moves the next message of every parcel. Returns whether any of them may have more. */
static bool exchange_round(const Comm *comm, size_t item_size, Parcels out, Parcels in,
                           size_t done) {
    bool more = false;
    for (int rank = 0; rank < comm->size; rank++) {
        if (rank == comm->rank)
            continue;
        int coming = message_bytes(parcel_bytes(in, rank, item_size), done);
        int going = message_bytes(parcel_bytes(out, rank, item_size), done);
        if (coming)
            transport_post_receive(comm->channel->transport, rank,
                                   parcel(in, rank, item_size) + done, coming);
        if (going)
            post_send(comm, rank, parcel(out, rank, item_size) + done, going);
        more = more || coming == MESSAGE_MAX || going == MESSAGE_MAX;
    }
    transport_wait(comm->channel->transport);
    return more;
}

void comm_exchange(const Comm *comm, size_t item_size, Parcels out, Parcels in) {
    size_t own = parcel_bytes(out, comm->rank, item_size);
    if (own)
        memcpy(parcel(in, comm->rank, item_size), parcel(out, comm->rank, item_size), own);
    size_t done = 0;
    while (comm->size > 1 && exchange_round(comm, item_size, out, in, done))
        done += MESSAGE_MAX;
}

Error *comm_deliver(Pool *pool, const Comm *comm, size_t item_size, Parcels out, Parcels *in) {
    SCRATCH(scratch);
    int64_t *counts;
    NEW(scratch, counts, comm->size);
    for (int rank = 0; rank < comm->size; rank++)
        counts[rank] = out.start[rank + 1] - out.start[rank];

    NEW_ZERO(pool, in->start, comm->size + 1);
    if (comm->size == 1)
        in->start[1] = counts[0];
    else
        transport_swap_counts(comm->channel->transport, counts, in->start + 1);
    for (int rank = 0; rank < comm->size; rank++)
        in->start[rank + 1] += in->start[rank];

    REQUIRE_MEMORY(in->items = pool_alloc(pool, in->start[comm->size], item_size));
    comm_exchange(comm, item_size, out, *in);
    return NULL;
}

Traffic comm_sent(const Comm *comm) {
    return comm->channel ? comm->channel->sent : (Traffic){0};
}
