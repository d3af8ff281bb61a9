/* Holds warnings back. */
#include "apps/held_log.h"

static Error *hold(HeldLog *held, const char *warning) {
    const char **warnings = held->warnings;
    RESERVE(held->pool, warnings, held->count + 1);
    held->warnings = warnings;
    REQUIRE_MEMORY(warnings[held->count] = pool_format(held->pool, "%s", warning));
    held->count++;
    return NULL;
}

static void on_message(void *context, LogKind kind, const char *text) {
    HeldLog *held = context;
    Error *error = kind == LOG_WARNING ? hold(held, text) : NULL;
    if (kind != LOG_WARNING || error)
        log_message(held->outer, error ? LOG_WARNING : LOG_DETAIL, "%s", text);
    error_free(error);
}

void held_log_open(Pool *pool, const Log *outer, HeldLog *held) {
    *held =
        (HeldLog){.log = {.message = on_message, .context = held}, .outer = outer, .pool = pool};
}

void held_log_release(const HeldLog *held) {
    for (int i = 0; i < held->count; i++)
        log_message(held->outer, LOG_WARNING, "%s", held->warnings[i]);
}
