/* The processes of a session. The parent sends a job through a socket, the host forks to run it and
 * answers with the exit status, and everything else passes through files in memory. */
#include "mesh/generate/gmsh/process.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/threads.h"
#include "mesh/generate/gmsh/library.h"
#include "mesh/generate/gmsh/messages.h"

enum { STACK_BYTES = 32 << 20, PARENT_END = 0, HOST_END = 1 };

typedef struct {
    const GmshSession *session;
    GmshPreparation *prepare;
    void *context;
} Host;

static bool receive(int socket, void *bytes, size_t size) {
    ssize_t received;
    while ((received = recv(socket, bytes, size, MSG_WAITALL)) < 0 && errno == EINTR)
        continue;
    return received == (ssize_t)size;
}

static int wait_for(pid_t process) {
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

static bool cut_file(int file, off_t size) {
    return ftruncate(file, size) == 0 && lseek(file, size, SEEK_SET) == size;
}

static _Noreturn void run_job(Gmsh *gmsh, GmshJob *job, int argument_file) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    void *argument =
        mmap(NULL, lseek(argument_file, 0, SEEK_END), PROT_READ, MAP_PRIVATE, argument_file, 0);
    if (argument == MAP_FAILED)
        gmsh_end(SYSTEM_LINE, MEMORY_MEND);
    double number = job(gmsh, argument);
    gmsh_check(gmsh);
    gmsh_send_mesh(gmsh);
    gmsh_end(RESULT_LINE, "%a", number);
}

static void *serve(void *argument) {
    const Host *host = argument;
    const int *files = host->session->files, socket = host->session->sockets[HOST_END];
    threads_set_count(1);
    Gmsh gmsh = {.parcel_files = files};
    gmsh_start(&gmsh);
    if (host->prepare)
        host->prepare(&gmsh, host->context);

    off_t own_messages = lseek(STDERR_FILENO, 0, SEEK_END);
    for (GmshJob *job; receive(socket, &job, sizeof job);) {
        pid_t worker = cut_file(STDERR_FILENO, own_messages) ? fork() : -1;
        if (worker < 0)
            gmsh_end(SYSTEM_LINE, "%s", strerror(errno));
        if (worker == 0)
            run_job(&gmsh, job, files[SESSION_ARGUMENT]);
        int status = wait_for(worker);
        send(socket, &status, sizeof status, MSG_NOSIGNAL);
    }
    _exit(0);
}

/* The work gets a new thread, as this one's OpenMP team did not survive the fork. */
static _Noreturn void be_host(Host *host) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    close(host->session->sockets[PARENT_END]);
    dup2(host->session->files[SESSION_MESSAGES], STDERR_FILENO);
    dup2(open("/dev/null", O_RDWR), STDIN_FILENO);
    dup2(STDIN_FILENO, STDOUT_FILENO);
    unsetenv("TERM"); /* no colours */

    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (pthread_create(&thread, &attributes, serve, host) == 0)
        pthread_join(thread, NULL);
    gmsh_end(SYSTEM_LINE, "no thread could be started; " MEMORY_MEND);
}

/* If the caller has closed a standard stream, a new file takes its number, which the host needs. */
static bool move_past_streams(int *file) {
    int first = *file;
    if (first >= 0 && first <= STDERR_FILENO) {
        *file = fcntl(first, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(first);
    }
    return *file >= 0;
}

static bool open_files(GmshSession *session) {
    int *ends = session->sockets;
    bool opened = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 &&
                  move_past_streams(&ends[PARENT_END]) && move_past_streams(&ends[HOST_END]);
    for (int i = 0; i < SESSION_FILE_COUNT; i++) {
        session->files[i] = opened ? memfd_create("gmsh", MFD_CLOEXEC) : -1;
        opened = move_past_streams(&session->files[i]);
    }
    return opened;
}

static void close_file(int *file) {
    if (*file >= 0)
        close(*file);
    *file = -1;
}

Error *gmsh_open(GmshSession *session, GmshPreparation *prepare, void *context) {
    *session = (GmshSession){.sockets = {-1, -1}};
    session->host = open_files(session) ? fork() : -1;
    if (session->host == 0)
        be_host(&(Host){session, prepare, context});
    if (session->host < 0) {
        Error *error = error_system("cannot start a process for Gmsh: %s", strerror(errno));
        gmsh_close(session);
        return error;
    }
    close_file(&session->sockets[HOST_END]);
    return NULL;
}

void gmsh_close(GmshSession *session) {
    if (session->host > 0) {
        kill(session->host, SIGKILL);
        wait_for(session->host);
    }
    session->host = 0;
    for (int i = 0; i < LENGTH(session->sockets); i++)
        close_file(&session->sockets[i]);
    for (int i = 0; i < SESSION_FILE_COUNT; i++)
        close_file(&session->files[i]);
}

static Error *post_argument(const GmshSession *session, const char *argument, size_t size) {
    int file = session->files[SESSION_ARGUMENT];
    bool done = cut_file(file, 0);
    for (int parcel = 0; parcel < PARCEL_COUNT; parcel++)
        done = done && cut_file(session->files[parcel], 0);
    for (ssize_t written = 0; done && size > 0; argument += written, size -= written)
        done = (written = write(file, argument, size)) > 0;
    return done ? NULL : error_system("cannot hand Gmsh its work: %s", strerror(errno));
}

/* The exit status of the job's process, or of the host if that has ended. */
static int run_in_host(GmshSession *session, GmshJob *job) {
    int status, socket = session->sockets[PARENT_END];
    if (send(socket, &job, sizeof job, MSG_NOSIGNAL) > 0 && receive(socket, &status, sizeof status))
        return status;
    if (session->host > 0)
        session->host_status = wait_for(session->host);
    session->host = 0;
    return session->host_status;
}

static Error *read_memory_file(Pool *pool, int file, Text *text) {
    char path[32];
    snprintf(path, sizeof path, MEMORY_FILE, file);
    return text_read_file(pool, path, text);
}

Error *gmsh_attempt(Pool *pool, GmshSession *session, GmshJob *job, const void *argument,
                    size_t size, const Log *log, GmshResult *result) {
    *result = (GmshResult){0};
    TRY(post_argument(session, argument, size));
    int status = run_in_host(session, job);
    TRY(read_memory_file(pool, session->files[PARCEL_MESH], &result->mesh));
    TRY(read_memory_file(pool, session->files[PARCEL_SHAPE], &result->shape));
    TRY(read_memory_file(pool, session->files[PARCEL_FACES], &result->faces));

    SCRATCH(scratch);
    Text raw, messages;
    TRY(read_memory_file(scratch, session->files[SESSION_MESSAGES], &raw));
    TRY(text_decode_legacy(scratch, raw.bytes, raw.size, &messages));
    return gmsh_interpret(messages.bytes, status, log, &result->number);
}

typedef struct {
    GmshJob *job;
    const void *context;
} SoleJob;

static double run_sole_job(Gmsh *gmsh, const void *argument) {
    const SoleJob *sole = argument;
    return sole->job(gmsh, sole->context);
}

Error *gmsh_run(Pool *pool, GmshJob *job, const void *context, const Log *log, GmshResult *result) {
    GmshSession session;
    SoleJob sole = {job, context};
    TRY(gmsh_open(&session, NULL, NULL));
    Error *error = gmsh_attempt(pool, &session, run_sole_job, &sole, sizeof sole, log, result);
    gmsh_close(&session);
    return error;
}
