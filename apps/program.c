/* Brackets a program's body with MPI, the signal handlers and the check of standard output. */
#include "apps/program.h"

#include "apps/console.h"
#include "apps/cores.h"
#include "apps/launcher.h"
#include "output/staged.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Newer OpenBLAS maps its workspace while it loads, and without room it tries again for ever. Only
 * what .preinit_array lists runs earlier than that. */
static void require_room_to_load(void) {
    enum { OPENBLAS_BYTES = 129 << 20 };
    static const char MESSAGE[] = "error: out of memory: there is no room to start; raise the "
                                  "limit that ulimit -v shows\n";
    void *room =
        mmap(NULL, OPENBLAS_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) {
        (void)!write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1);
        _exit(ERROR_SYSTEM);
    }
    munmap(room, OPENBLAS_BYTES);
}

__attribute__((used, section(".preinit_array"))) static void (*const BEFORE_LIBRARIES)(void) =
    require_room_to_load;

/* The handler is reset on entry, so raising the signal again ends the process as it would have. */
static void on_fatal_signal(int number) {
    staged_abandon_all();
    raise(number);
}

static void handle_signals(void) {
    static const int FATAL[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT, SIGXCPU};
    struct sigaction action = {.sa_handler = on_fatal_signal, .sa_flags = SA_RESETHAND}, old;
    sigfillset(&action.sa_mask);
    for (int i = 0; i < LENGTH(FATAL); i++)
        if (sigaction(FATAL[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN) /* as under nohup */
            sigaction(FATAL[i], &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then shows as a failed write */
}

int program_main(ProgramBody *body, int argc, char **argv) {
    const Comm *world = comm_self();
    Error *error = comm_start(&world);
    if (world->size > 1)
        launcher_send_whole_lines();
    handle_signals();
    cores_share();
    if (!error)
        error = body(world, argc, (const char *const *)argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error)
        error = error_system("cannot write to standard output: %s", strerror(errno));
    return comm_conclude(world, error, console_print_error);
}
