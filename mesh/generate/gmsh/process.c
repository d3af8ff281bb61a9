#include "mesh/generate/gmsh/process.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/threads.h"

/* Gmsh reads and writes files by name. These are in memory, so nothing is ever left behind. */
#define MEMORY_FILE "/proc/self/fd/%d"

/* The child reports on lines that start as Gmsh's own do. */
#define ERROR_LINE "Error   : "
#define WARNING_LINE "Warning : "
#define SYSTEM_LINE "System  : "
#define RESULT_LINE "Result  : "
#define EXIT_LINE "Exit    : "

#define MEMORY_MEND "it may be out of memory: raise ulimit -v, or give a .msh file"

enum { STACK_BYTES = 32 << 20, WARNINGS_SHOWN = 10 };

typedef struct {
    GmshJob *job;
    const void *context;
    int mesh_file, message_file;
} Child;

static _Noreturn void end_child(const char *line, const char *text) {
    dprintf(STDERR_FILENO, "\n%s%s\n", line, text);
    _exit(0);
}

void gmsh_fail(const char *cause) {
    end_child(ERROR_LINE, cause);
}

void gmsh_check(Gmsh *gmsh) {
    int status = gmsh->status;
    char *error = NULL;
    gmsh->LoggerGetLastError(&error, &gmsh->status);
    if (error && *error)
        gmsh_fail(error);
    if (status)
        gmsh_fail("it gave no reason");
    gmsh->Free(error);
}

void gmsh_set(Gmsh *gmsh, const char *option, double value) {
    gmsh->OptionSetNumber(option, value, &gmsh->status);
    gmsh_check(gmsh);
}

double gmsh_get(Gmsh *gmsh, const char *option) {
    double value = 0;
    gmsh->OptionGetNumber(option, &value, &gmsh->status);
    gmsh_check(gmsh);
    return value;
}

void gmsh_script(Gmsh *gmsh, const char *format, ...) {
    int file = memfd_create("script", 0);
    va_list arguments;
    va_start(arguments, format);
    if (file < 0 || vdprintf(file, format, arguments) < 0 || dprintf(file, "\n") < 0)
        end_child(SYSTEM_LINE, strerror(errno));
    va_end(arguments);
    char path[32];
    snprintf(path, sizeof path, MEMORY_FILE, file);
    gmsh->Merge(path, &gmsh->status);
    close(file);
    gmsh_check(gmsh);
}

static void *found(void *address) {
    if (!address) {
        const char *cause = dlerror();
        dprintf(STDERR_FILENO, SYSTEM_LINE "%s; %s\n", cause,
                strstr(cause, "No such file") || strstr(cause, "symbol")
                    ? "install Gmsh's library, or give a .msh file"
                    : MEMORY_MEND);
        _exit(0);
    }
    return address;
}

/* Keeps a script's Exit from running the parent's exit handlers. */
static void on_script_exit(void) {
    end_child(EXIT_LINE, "");
}

static void *work(void *argument) {
    const Child *child = argument;
    threads_set_count(1);
    Gmsh gmsh = {0};
    void *library = found(dlopen(GMSH_LIBRARY_NAME, RTLD_LAZY | RTLD_LOCAL));
#define GMSH_LOAD(name) gmsh.name = (__typeof__(gmsh.name))found(dlsym(library, "gmsh" #name));
    GMSH_FUNCTIONS(GMSH_LOAD)
    gmsh.Initialize(0, NULL, false, &gmsh.status);
    atexit(on_script_exit);
    gmsh_script(&gmsh, "General.AbortOnError = 1; General.Verbosity = 2; General.NoPopup = 1;"
                       "General.ExpertMode = 1; General.NumThreads = 1;");

    char number[32];
    snprintf(number, sizeof number, "%a", child->job(&gmsh, child->context));
    gmsh_check(&gmsh);
    gmsh_script(&gmsh,
                "Mesh.Format = 1; Mesh.MshFileVersion = 4.1; Mesh.Binary = 1;"
                "Mesh.PartitionSplitMeshFiles = 0; Save \"" MEMORY_FILE "\";",
                child->mesh_file);
    end_child(RESULT_LINE, number);
}

/* The work gets a new thread, as this one's OpenMP team did not survive the fork. */
static _Noreturn void be_child(Child *child) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    child->mesh_file = fcntl(child->mesh_file, F_DUPFD, STDERR_FILENO + 1);
    dup2(child->message_file, STDERR_FILENO);
    dup2(open("/dev/null", O_RDWR), STDIN_FILENO);
    dup2(STDIN_FILENO, STDOUT_FILENO);
    unsetenv("TERM"); /* no colours */

    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (pthread_create(&thread, &attributes, work, child) == 0)
        pthread_join(thread, NULL);
    end_child(SYSTEM_LINE, "no thread could be started; " MEMORY_MEND);
}

/* What follows `start` on the next line that has it, or NULL. */
static const char *find_line(const char *text, const char *start) {
    const char *line = strstr(text, start);
    return line ? line + strlen(start) : NULL;
}

static int line_length(const char *line) {
    return (int)strcspn(line, "\n");
}

static Error *interpret(const char *messages, int status, const Log *log, double *number) {
    const char *line = messages;
    for (int i = 0; i < WARNINGS_SHOWN && (line = find_line(line, WARNING_LINE)); i++)
        log_message(log, LOG_DETAIL, "Gmsh: %.*s", line_length(line), line);
    if ((line = find_line(messages, RESULT_LINE))) {
        *number = strtod(line, NULL);
        return NULL;
    }
    if ((line = find_line(messages, SYSTEM_LINE)))
        return error_system("cannot run Gmsh: %.*s", line_length(line), line);
    int ending = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (strstr(messages, "bad_alloc") || ending == SIGKILL)
        return error_system("Gmsh ran out of memory, or was killed: ask for a coarser mesh");
    if (ending && ending != SIGSEGV && ending != SIGABRT && ending != SIGFPE && ending != SIGBUS)
        return error_system("Gmsh was stopped: %s", strsignal(ending));
    if ((line = find_line(messages, ERROR_LINE)))
        return error_input("Gmsh failed: %.*s", line_length(line), line);
    if (find_line(messages, EXIT_LINE))
        return error_input("the script ended Gmsh before its mesh was taken: remove its Exit");
    return error_input("Gmsh crashed on this geometry (%s): try another size, or mesh it yourself",
                       ending ? strsignal(ending) : "no signal");
}

static Error *read_memory_file(Pool *pool, int file, Text *text) {
    char path[32];
    snprintf(path, sizeof path, MEMORY_FILE, file);
    return text_read_file(pool, path, text);
}

static Error *run_child(Pool *pool, Child *child, const Log *log, GmshResult *result) {
    pid_t process = child->mesh_file < 0 || child->message_file < 0 ? -1 : fork();
    if (process < 0)
        return error_system("cannot start a process for Gmsh: %s", strerror(errno));
    if (process == 0)
        be_child(child);
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR)
        continue;

    SCRATCH(scratch);
    Text raw, messages;
    TRY(read_memory_file(scratch, child->message_file, &raw));
    TRY(text_decode_legacy(scratch, raw.bytes, raw.size, &messages));
    TRY(interpret(messages.bytes, status, log, &result->number));
    return read_memory_file(pool, child->mesh_file, &result->mesh);
}

Error *gmsh_run(Pool *pool, GmshJob *job, const void *context, const Log *log, GmshResult *result) {
    Child child = {job, context, memfd_create("mesh", MFD_CLOEXEC),
                   memfd_create("messages", MFD_CLOEXEC)};
    Error *error = run_child(pool, &child, log, result);
    if (child.mesh_file >= 0)
        close(child.mesh_file);
    if (child.message_file >= 0)
        close(child.message_file);
    return error;
}
