/* Turns the messages and the exit status of a child into a result or an error. */
#include "mesh/generate/gmsh/messages.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "mesh/generate/gmsh/sdk.h"

enum { WARNINGS_SHOWN = 10 };

/* What follows `start` on the next line that has it, or NULL. */
static const char *find_line(const char *text, const char *start) {
    const char *line = strstr(text, start);
    return line ? line + strlen(start) : NULL;
}

static int line_length(const char *line) {
    size_t length = strcspn(line, "\n");
    while (length > 0 && line[length - 1] == ' ')
        length--;
    return (int)length;
}

static bool is_crash(int signal) {
    return signal == SIGSEGV || signal == SIGABRT || signal == SIGFPE || signal == SIGBUS;
}

Error *gmsh_interpret(const char *messages, int status, const Log *log, double *number) {
    const char *line = messages;
    for (int i = 0; i < WARNINGS_SHOWN && (line = find_line(line, WARNING_LINE)); i++)
        log_message(log, LOG_DETAIL, "Gmsh: %.*s", line_length(line), line);
    if ((line = find_line(messages, CAUTION_LINE)))
        log_message(log, LOG_WARNING, "%.*s", line_length(line), line);
    if ((line = find_line(messages, RESULT_LINE))) {
        *number = strtod(line, NULL);
        return NULL;
    }
    if ((line = find_line(messages, REFUSAL_LINE))) /* the last message, and may have many lines */
        return error_input("%.*s", (int)strlen(line) - 1, line);
    if ((line = find_line(messages, SYSTEM_LINE)))
        return error_system("cannot run Gmsh: %.*s", line_length(line), line);
    int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (strstr(messages, "bad_alloc") || signal == SIGKILL)
        return error_system("Gmsh ran out of memory, or was killed: ask for a coarser mesh");
    if (signal && !is_crash(signal))
        return error_system("Gmsh was stopped: %s", strsignal(signal));
    const char *advice = find_line(messages, ADVICE_LINE);
    if ((line = find_line(messages, ERROR_LINE)) && advice)
        return error_input("Gmsh failed: %.*s. %.*s", line_length(line), line, line_length(advice),
                           advice);
    if (line)
        return error_input("Gmsh failed: %.*s", line_length(line), line);
    if (find_line(messages, EXIT_LINE))
        return error_input("the script ended Gmsh before its mesh was taken: remove its Exit");
    return error_input("Gmsh crashed on this geometry (%s): try another size, or mesh it yourself",
                       signal ? strsignal(signal) : "no signal");
}
