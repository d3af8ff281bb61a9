/* Formats a message and hands it to the log's callback. */
#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>

void log_message(const Log *log, LogKind kind, const char *format, ...) {
    if (!log || !log->message)
        return;
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    log->message(log->context, kind, text);
}

void log_iteration(const Log *log, int iteration, double relative_residual) {
    if (log && log->iteration)
        log->iteration(log->context, iteration, relative_residual);
}
