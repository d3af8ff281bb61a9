/* The two ways to set a manual: plain text for --help, and troff for a man page. */
#pragma once

#include <stdio.h>

typedef struct {
    void (*heading)(FILE *out, const char *title);
    void (*item)(FILE *out, const char *term, const char *meaning);
    void (*lines)(FILE *out, const char *text); /* kept as they are; each ends in a newline */

    /* Names without their meanings, after a title. NULL where there is room to explain them all. */
    void (*list)(FILE *out, const char *title, const char *names);
} Markup;

extern const Markup MARKUP_HELP, MARKUP_MAN;

/* A man page from its top to the heading of its options. `description` is plain text. */
void markup_open_man_page(FILE *out, const char *program, const char *summary,
                          const char *arguments, const char *description);

/* Its last sections. `relative` is our other program. */
void markup_close_man_page(FILE *out, const char *exit_codes, const char *relative);
