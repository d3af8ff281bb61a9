/* The only file that calls MPI. */
#include "base/transport.h"

#include <limits.h>
#include <mpi.h>
#include <time.h>

#include "base/clock.h"

/* How long a failed rank waits for the others before it takes them to be stuck. */
static const double PATIENCE_SECONDS = 1.5;

enum { ERROR_KINDS = 4 };

static struct {
    Pool pool;
    MPI_Request *requests;
    int posted;
    MPI_Comm farewell; /* apart from the work, in whose collectives other ranks may be waiting */
} transport;

Error *transport_start(Comm *world) {
    int threading = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading) != MPI_SUCCESS)
        return error_system("MPI did not start: check the launcher's own messages");
    MPI_Comm_rank(MPI_COMM_WORLD, &world->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world->size);
    MPI_Comm_dup(MPI_COMM_WORLD, &transport.farewell);

    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &world->size_on_machine);
    MPI_Comm_free(&machine);

    NEW(&transport.pool, transport.requests, 2 * world->size);
    return NULL;
}

static bool completes_within(MPI_Request *request, double seconds) {
    double deadline = clock_seconds() + seconds;
    for (;;) {
        int done = 0;
        MPI_Test(request, &done, MPI_STATUS_IGNORE);
        if (done || clock_seconds() > deadline)
            return done;
        nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    }
}

/* Of the ranks that failed while others work on, the lowest reports and ends the run. */
static void end_stuck_ranks(const Comm *world, MPI_Request *meeting, const Error *error,
                            void (*report)(const Error *error)) {
    if (completes_within(meeting, PATIENCE_SECONDS))
        return;
    for (int higher = world->rank + 1; higher < world->size; higher++)
        MPI_Send(NULL, 0, MPI_BYTE, higher, 0, transport.farewell);
    if (completes_within(meeting, PATIENCE_SECONDS))
        return;
    int lower_failed = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, transport.farewell, &lower_failed, MPI_STATUS_IGNORE);
    if (lower_failed)
        return;
    report(error);
    MPI_Abort(MPI_COMM_WORLD, (int)error->kind);
}

int transport_conclude(const Comm *world, const Error *error, void (*report)(const Error *error)) {
    int mine = error ? world->rank * ERROR_KINDS + (int)error->kind : INT_MAX;
    int lowest = 0;
    MPI_Request meeting;
    MPI_Iallreduce(&mine, &lowest, 1, MPI_INT, MPI_MIN, transport.farewell, &meeting);
    if (error)
        end_stuck_ranks(world, &meeting, error, report);
    MPI_Wait(&meeting, MPI_STATUS_IGNORE);

    if (error && lowest == mine)
        report(error);
    MPI_Barrier(transport.farewell); /* a launcher kills all ranks once one exits with an error */
    MPI_Finalize();
    pool_clear(&transport.pool);
    return lowest == INT_MAX ? 0 : lowest % ERROR_KINDS;
}

void transport_reduce(Reduction reduction, void *values, int count) {
    MPI_Allreduce(MPI_IN_PLACE, values, count,
                  reduction == REDUCE_SUM_COUNTS ? MPI_INT64_T : MPI_DOUBLE,
                  reduction == REDUCE_MAX ? MPI_MAX : MPI_SUM, MPI_COMM_WORLD);
}

void transport_broadcast(int root, void *data, int bytes) {
    MPI_Bcast(data, bytes, MPI_BYTE, root, MPI_COMM_WORLD);
}

void transport_gather_all(const void *mine, int bytes, void *all) {
    MPI_Allgather(mine, bytes, MPI_BYTE, all, bytes, MPI_BYTE, MPI_COMM_WORLD);
}

void transport_swap_counts(const int64_t *out, int64_t *in) {
    MPI_Alltoall(out, 1, MPI_INT64_T, in, 1, MPI_INT64_T, MPI_COMM_WORLD);
}

void transport_post_send(int to, const void *data, int bytes) {
    MPI_Isend(data, bytes, MPI_BYTE, to, 0, MPI_COMM_WORLD,
              &transport.requests[transport.posted++]);
}

void transport_post_receive(int from, void *data, int bytes) {
    MPI_Irecv(data, bytes, MPI_BYTE, from, 0, MPI_COMM_WORLD,
              &transport.requests[transport.posted++]);
}

void transport_wait(void) {
    MPI_Waitall(transport.posted, transport.requests, MPI_STATUSES_IGNORE);
    transport.posted = 0;
}
