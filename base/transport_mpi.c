/* The only file that calls MPI. */
#include "base/transport.h"

#include <limits.h>
#include <mpi.h>
#include <time.h>

#include "base/clock.h"

/* How long a failed rank waits for the others before it takes them to be stuck. */
static const double PATIENCE_SECONDS = 1.5;

enum { ERROR_KINDS = 4 };

struct Transport {
    MPI_Comm ranks;
    int rank, size;
    MPI_Request *requests;
    int posted;
};

Error *transport_start(int *handle) {
    int threading = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading) != MPI_SUCCESS)
        return error_system("MPI did not start: check the launcher's own messages");
    *handle = (int)MPI_Comm_c2f(MPI_COMM_WORLD);
    return NULL;
}

static bool is_running(void) {
    int started = 0, stopped = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&stopped);
    return started && !stopped;
}

void transport_stop(void) {
    if (is_running())
        MPI_Finalize();
}

static Error *find_communicator(int handle, MPI_Comm *ranks) {
    if (!is_running())
        return error_input("MPI is not running: call MPI_Init first, in the MPI that this library "
                           "was built with");
    *ranks = MPI_Comm_f2c(handle);
    int two_groups = 0;
    if (!*ranks || *ranks == MPI_COMM_NULL ||
        MPI_Comm_test_inter(*ranks, &two_groups) != MPI_SUCCESS || two_groups)
        return error_input("the communicator is null, freed or an intercommunicator");
    return NULL;
}

Error *transport_open(Pool *pool, int handle, TransportRanks *ranks, Transport **transport) {
    MPI_Comm given = MPI_COMM_NULL, machine;
    TRY(find_communicator(handle, &given));
    MPI_Comm_rank(given, &ranks->rank);
    MPI_Comm_size(given, &ranks->size);

    Transport *made;
    NEW(pool, made, 1);
    *made = (Transport){.rank = ranks->rank, .size = ranks->size};
    NEW(pool, made->requests, 2 * ranks->size);
    if (MPI_Comm_dup(given, &made->ranks) != MPI_SUCCESS)
        return error_system("MPI has no communicator left: destroy the solvers that are done");
    MPI_Comm_split_type(made->ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranks->size_on_machine);
    MPI_Comm_free(&machine);
    *transport = made;
    return NULL;
}

void transport_close(Transport *transport) {
    if (is_running()) /* a garbage collector may come after MPI's end */
        MPI_Comm_free(&transport->ranks);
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
static void end_stuck_ranks(Transport *farewell, MPI_Request *meeting, const Error *error,
                            void (*report)(const Error *error)) {
    if (completes_within(meeting, PATIENCE_SECONDS))
        return;
    for (int higher = farewell->rank + 1; higher < farewell->size; higher++)
        MPI_Send(NULL, 0, MPI_BYTE, higher, 0, farewell->ranks);
    if (completes_within(meeting, PATIENCE_SECONDS))
        return;
    int lower_failed = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, farewell->ranks, &lower_failed, MPI_STATUS_IGNORE);
    if (lower_failed)
        return;
    report(error);
    MPI_Abort(MPI_COMM_WORLD, (int)error->kind);
}

int transport_conclude(Transport *farewell, const Error *error,
                       void (*report)(const Error *error)) {
    int mine = error ? farewell->rank * ERROR_KINDS + (int)error->kind : INT_MAX;
    int lowest = 0;
    MPI_Request meeting;
    MPI_Iallreduce(&mine, &lowest, 1, MPI_INT, MPI_MIN, farewell->ranks, &meeting);
    if (error)
        end_stuck_ranks(farewell, &meeting, error, report);
    MPI_Wait(&meeting, MPI_STATUS_IGNORE);

    if (error && lowest == mine)
        report(error);
    MPI_Barrier(farewell->ranks); /* a launcher kills all ranks once one exits with an error */
    return lowest == INT_MAX ? 0 : lowest % ERROR_KINDS;
}

void transport_reduce(Transport *transport, Reduction reduction, void *values, int count) {
    MPI_Allreduce(MPI_IN_PLACE, values, count,
                  reduction == REDUCE_SUM_COUNTS ? MPI_INT64_T : MPI_DOUBLE,
                  reduction == REDUCE_MAX ? MPI_MAX : MPI_SUM, transport->ranks);
}

void transport_broadcast(Transport *transport, int root, void *data, int bytes) {
    MPI_Bcast(data, bytes, MPI_BYTE, root, transport->ranks);
}

void transport_gather_all(Transport *transport, const void *mine, int bytes, void *all) {
    MPI_Allgather(mine, bytes, MPI_BYTE, all, bytes, MPI_BYTE, transport->ranks);
}

void transport_swap_counts(Transport *transport, const int64_t *out, int64_t *in) {
    MPI_Alltoall(out, 1, MPI_INT64_T, in, 1, MPI_INT64_T, transport->ranks);
}

void transport_post_send(Transport *transport, int to, const void *data, int bytes) {
    MPI_Isend(data, bytes, MPI_BYTE, to, 0, transport->ranks,
              &transport->requests[transport->posted++]);
}

void transport_post_receive(Transport *transport, int from, void *data, int bytes) {
    MPI_Irecv(data, bytes, MPI_BYTE, from, 0, transport->ranks,
              &transport->requests[transport->posted++]);
}

void transport_wait(Transport *transport) {
    MPI_Waitall(transport->posted, transport->requests, MPI_STATUSES_IGNORE);
    transport->posted = 0;
}
