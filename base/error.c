/* An error and its message share one block from malloc, so no pool has to outlive it. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static Error out_of_memory = {
    ERROR_SYSTEM, "out of memory: solve a smaller problem, or spread it over more machines"};

/* The message is the formatted text, then ": cause" if there is a cause. */
static Error *compose(ErrorKind kind, const char *cause, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t head = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t tail = cause ? (size_t)snprintf(NULL, 0, ": %s", cause) : 0;

    Error *error = malloc(sizeof *error + head + tail + 1);
    if (!error)
        return &out_of_memory;
    char *message = (char *)(error + 1);
    vsnprintf(message, head + 1, format, arguments);
    if (cause)
        snprintf(message + head, tail + 1, ": %s", cause);
    *error = (Error){kind, message};
    return error;
}

Error *error_new(ErrorKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Error *error = compose(kind, NULL, format, arguments);
    va_end(arguments);
    return error;
}

Error *error_out_of_memory(void) {
    return &out_of_memory;
}

Error *error_context(Error *error, const char *format, ...) {
    if (!error || error == &out_of_memory)
        return error;
    va_list arguments;
    va_start(arguments, format);
    Error *wider = compose(error->kind, error->message, format, arguments);
    va_end(arguments);
    free(error);
    return wider;
}

Error *error_first(Error *first, Error *second) {
    if (!first)
        return second;
    error_free(second);
    return first;
}

void error_free(Error *error) {
    if (error != &out_of_memory)
        free(error);
}
