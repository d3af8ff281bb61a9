/* What the user sees of a run: a Log that prints, and remembers the warnings. */
#pragma once

#include "base/log.h"
#include "base/pool.h"

#include <stdio.h>

typedef struct {
    FILE *out;      /* for progress and the summary; NULL to print neither */
    FILE *warnings; /* NULL to print none */
    bool verbose;
    double rtol; /* the end of the progress bar; set it before the solve */
    Pool *pool;  /* keeps the warnings */

    int warning_count;
    const char **warning_texts;
    bool lost_a_warning; /* for lack of memory */
    bool line_is_open;   /* the live line of a terminal has not been ended */
} Console;

/* Keeps `console`. */
Log console_log(Console *console);

/* Ends the live line. Call it before printing anything else. */
void console_settle(Console *console);

/* The columns that UTF-8 text takes, if each character but an accent takes one. */
int console_width(const char *text);

/* Prints the text, padded to `width` columns, with ? for each control character. */
void console_print_padded(FILE *out, const char *text, int width);

/* Prints "error: ..." on standard error; for comm_conclude. */
void console_print_error(const Error *error);
