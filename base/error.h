/* Errors are values. A function that can fail returns `Error *`: NULL on success, else an error
 * that the caller passes up with TRY or ends with error_free. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The values are the program's exit codes. */
typedef enum {
    ERROR_SYSTEM = 1,        /* memory or disk failed us */
    ERROR_INPUT = 2,         /* the message names the cause and the mend */
    ERROR_NOT_CONVERGED = 3, /* the message names why the solver stopped */
} ErrorKind;

typedef struct {
    ErrorKind kind;
    const char *message; /* no "error:" before it and no newline after it */
} Error;

#define PRINTF_LIKE(at) __attribute__((format(printf, (at), (at) + 1)))
#define NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))

#define TRY(call)                                                                                  \
    do {                                                                                           \
        Error *failure_ = (call);                                                                  \
        if (failure_)                                                                              \
            return failure_;                                                                       \
    } while (0)

NEVER_NULL PRINTF_LIKE(2) Error *error_new(ErrorKind kind, const char *format, ...);

/* Says NEVER_NULL again, in the way that clang's analyzer understands. */
static inline Error *error_certain(Error *error) {
    if (!error)
        __builtin_unreachable();
    return error;
}

#define error_input(...) error_certain(error_new(ERROR_INPUT, __VA_ARGS__))
#define error_system(...) error_certain(error_new(ERROR_SYSTEM, __VA_ARGS__))

/* Needs no memory itself. */
NEVER_NULL Error *error_out_of_memory(void);

/* Consumes `error` and returns it as "context: message". NULL stays NULL. */
PRINTF_LIKE(2) Error *error_context(Error *error, const char *format, ...);

/* Returns `first` if it is an error, freeing `second`; else `second`. */
Error *error_first(Error *first, Error *second);

/* Accepts NULL. */
void error_free(Error *error);
