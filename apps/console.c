/* Printing messages and the live line of the residual. */
#include "apps/console.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static bool is_terminal(FILE *file) {
    if (getenv("OMPI_COMM_WORLD_RANK")) /* mpirun poses as one even when it writes to a file */
        return false;
    const char *kind = getenv("TERM");
    return isatty(fileno(file)) && !(kind && strcmp(kind, "dumb") == 0);
}

/* U+0300 to U+036F, as in the names of files from macOS. */
static bool is_combining_accent(const unsigned char *c) {
    return c[0] == 0xcc || (c[0] == 0xcd && c[1] < 0xb0);
}

int console_width(const char *text) {
    int width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80 && !is_combining_accent((const unsigned char *)text);
    return width;
}

void console_print_padded(FILE *out, const char *text, int width) {
    for (const char *c = text; *c; c++)
        fputc(iscntrl((unsigned char)*c) && !strchr("\n\t", *c) ? '?' : *c, out);
    for (int column = console_width(text); column < width; column++)
        fputc(' ', out);
}

static void print_line(FILE *out, const char *prefix, const char *text) {
    if (!out)
        return;
    flockfile(out);
    fputs(prefix, out);
    console_print_padded(out, text, 0);
    fputc('\n', out);
    fflush(out);
    funlockfile(out);
}

void console_print_error(const Error *error) {
    print_line(stderr, "error: ", error->message);
}

void console_settle(Console *console) {
    if (console->line_is_open)
        print_line(console->out, "", "");
    console->line_is_open = false;
}

static Error *remember(Console *console, const char *warning) {
    const char **texts = console->warning_texts;
    RESERVE(console->pool, texts, console->warning_count + 1);
    console->warning_texts = texts;
    REQUIRE_MEMORY(texts[console->warning_count] = pool_format(console->pool, "%s", warning));
    console->warning_count++;
    return NULL;
}

static void on_message(void *context, LogKind kind, const char *text) {
    Console *console = context;
    if (kind == LOG_DETAIL && !console->verbose)
        return;
    console_settle(console);
    if (kind == LOG_WARNING) {
        print_line(console->warnings, "warning: ", text);
        Error *error = remember(console, text);
        console->lost_a_warning |= error != NULL;
        error_free(error);
    } else if (kind == LOG_STAGE && *text) {
        print_line(console->out, (char[]){(char)toupper((unsigned char)*text), '\0'}, text + 1);
    } else {
        print_line(console->out, "  ", text);
    }
}

/* The bar fills as the residual falls through the powers of ten. */
static void draw_live_line(Console *console, int iteration, double residual) {
    double done = fmin(fmax(log(residual) / log(console->rtol), 0), 1);
    char bar[BAR_WIDTH + 1] = "";
    memset(bar, '#', (size_t)(done * BAR_WIDTH));
    fprintf(console->out, "\r  iteration %3d  residual %.2e  [%-*s]\033[K", iteration, residual,
            BAR_WIDTH, bar);
    console->line_is_open = true;
}

static void on_iteration(void *context, int iteration, double residual) {
    Console *console = context;
    if (!console->out)
        return;
    if (!console->verbose && is_terminal(console->out))
        draw_live_line(console, iteration, residual);
    else if (console->verbose || iteration % (iteration < 50 ? 5 : 50) == 0)
        fprintf(console->out, "  iteration %3d  residual %.2e\n", iteration, residual);
    fflush(console->out);
}

Log console_log(Console *console) {
    return (Log){on_message, on_iteration, console};
}
