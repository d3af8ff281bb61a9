/* Wrapping text for a terminal, and escaping it for troff. */
#include "apps/options/markup.h"

#include <ctype.h>
#include <string.h>

enum { HELP_INDENT = 27, HELP_WIDTH = 80 };

static void help_heading(FILE *out, const char *title) {
    fprintf(out, "%s:\n", title);
}

/* Goes on from `column`, and indents further lines. */
static void print_wrapped(FILE *out, int column, int indent, const char *text) {
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length > HELP_WIDTH)
            column = fprintf(out, "\n%*s", indent - 1, "") - 1;
        column += fprintf(out, " %.*s", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', out);
}

static void help_item(FILE *out, const char *term, const char *meaning) {
    print_wrapped(out, fprintf(out, "  %-*s", HELP_INDENT - 3, term), HELP_INDENT, meaning);
}

static void help_list(FILE *out, const char *title, const char *names) {
    print_wrapped(out, fprintf(out, "%s:", title), 2, names);
}

static void help_lines(FILE *out, const char *text) {
    for (; *text; text = strchr(text, '\n') + 1)
        fprintf(out, "  %.*s\n", (int)strcspn(text, "\n"), text);
}

const Markup MARKUP_HELP = {help_heading, help_item, help_lines, help_list};

/* Escapes what troff would set as typographic characters, which cannot be pasted into a shell. */
static void man_text(FILE *out, const char *markup, const char *text) {
    fputs(markup, out);
    for (; *text; text++) {
        const char *escape = *text == '-' ? "\\-" : *text == '\'' ? "\\(aq" : NULL;
        if (escape)
            fputs(escape, out);
        else
            fputc(*text, out);
    }
}

static void man_heading(FILE *out, const char *title) {
    man_text(out, ".SS ", title);
    fputc('\n', out);
}

static void man_item(FILE *out, const char *term, const char *meaning) {
    man_text(out, ".TP\n.B ", term);
    man_text(out, "\n\\&", meaning);
    fputc('\n', out);
}

static void man_lines(FILE *out, const char *text) {
    man_text(out, ".PP\n.nf\n", text);
    fputs(".fi\n", out);
}

const Markup MARKUP_MAN = {man_heading, man_item, man_lines, NULL};

void markup_open_man_page(FILE *out, const char *program, const char *summary,
                          const char *arguments, const char *description) {
    fputs(".TH ", out);
    for (const char *c = program; *c; c++)
        fputc(toupper((unsigned char)*c), out);
    fprintf(out, " 1 \"\" \"stokes_solve " STOKES_VERSION "\" \"User Commands\"\n");
    fprintf(out, ".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n.B %s\n", program, summary, program);
    man_text(out, "", arguments);
    man_text(out, "\n.SH DESCRIPTION\n", description);
    fputs(".SH OPTIONS\n", out);
}

void markup_close_man_page(FILE *out, const char *exit_codes, const char *relative) {
    fprintf(out, ".SH EXIT STATUS\n%s.\n.SH SEE ALSO\n.BR %s (1),\n", exit_codes, relative);
    fputs(".BR gmsh (1),\n.BR mpirun (1),\n.BR paraview (1),\n"
          "and the manual in\n.IR share/doc/stokes_solve .\n",
          out);
}
