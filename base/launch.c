/* A program's start and end on the ranks of a launcher. The library uses none of this. */
#include <stdlib.h>

#include "base/comm.h"
#include "base/text.h"
#include "base/transport.h"

static struct {
    Pool pool;
    Comm world;
    Transport *farewell; /* apart from the work, in whose collectives other ranks may be waiting */
} launch;

typedef struct {
    const char *variable; /* in which the launcher tells the number of tasks */
    int tasks;
    bool connects; /* whether it gives MPI a way to join them */
} Launcher;

/* Slurm comes last, as an mpirun inside a job inherits its variables. */
static Launcher find_launcher(void) {
    static const char *const OF_MPI[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"};
    static const char *const OF_SLURM = "SLURM_STEP_NUM_TASKS";
    int tasks = 1;
    for (int k = 0; k < LENGTH(OF_MPI); k++) {
        const char *text = getenv(OF_MPI[k]);
        if (text && text_to_int(text, &tasks))
            return (Launcher){OF_MPI[k], tasks, true};
    }
    const char *text = getenv(OF_SLURM);
    if (text && text_to_int(text, &tasks))
        return (Launcher){OF_SLURM, tasks, getenv("PMIX_RANK") != NULL};
    return (Launcher){.tasks = 1};
}

static Error *mismatch(Launcher launcher) {
    return error_input(
        "the launcher started %d tasks (%s), but our MPI cannot join them, so each would solve "
        "alone and write the same files: use the mpirun of the MPI that this was built with, or "
        "srun --mpi=pmix; for tasks that are meant to be independent, run env -u %s stokes_solve",
        launcher.tasks, launcher.variable, launcher.variable);
}

Error *comm_start(const Comm **world) {
    *world = comm_self();
    Launcher launcher = find_launcher();
    if (launcher.tasks <= 1) /* starting MPI takes a good part of a second */
        return NULL;
    if (!launcher.connects)
        return mismatch(launcher);

    /* A waiting rank then gives way to other programs, which costs nothing where there are none. */
    setenv("OMPI_MCA_mpi_yield_when_idle", "1", false);
    int handle = 0;
    TRY(transport_start(&handle));
    TransportRanks ranks;
    TRY(transport_open(&launch.pool, handle, &ranks, &launch.farewell));
    if (ranks.size == 1)
        return mismatch(launcher);
    TRY(comm_open(&launch.pool, handle, &launch.world));
    *world = &launch.world;
    return NULL;
}

int comm_conclude(const Comm *world, Error *error, void (*report)(const Error *error)) {
    int code = error ? (int)error->kind : 0;
    if (world->size > 1)
        code = transport_conclude(launch.farewell, error, report);
    else if (error)
        report(error);
    error_free(error);
    transport_stop();
    pool_clear(&launch.pool);
    return code;
}
