#include "apps/options/manual.h"

#include "apps/options/table.h"
#include "problems/condition.h"

#include <stdarg.h>
#include <string.h>

enum { HELP_INDENT = 27, HELP_WIDTH = 80, TEXT_BYTES = 256 };

static const char PURPOSE[] = "Solves the Stokes equations -mu lap(u) + grad(p) = f, div(u) = 0 in "
                              "2D and 3D.\n";

static const char DEFAULTS[] =
    "Without a --bc, a group named inlet* or inflow* gets developed flow of mean\n"
    "speed 1, outlet* or outflow* gets outflow, symmetry* and slip* get that kind,\n"
    "and any other, or an inlet or outlet whose name says wall, gets noslip.\n";

static const char EXIT_CODES[] = "0 solved, 1 out of memory or disk, 2 bad input, 3 not converged";

static const char EXAMPLES[] =
    "stokes_solve --problem cylinder --plot cylinder.png\n"
    "stokes_solve --mesh pipe.msh --viscosity 3.5e-3 --bc inlet=flow:5e-6\n"
    "stokes_solve --mesh cell.msh --bc 'lid=velocity:4*x*(1-x),0' --report -\n"
    "mpirun -n 8 stokes_solve --mesh artery.stl --refine 1 --output artery.xdmf\n";

/* A manual's markup. */
typedef struct {
    void (*heading)(FILE *out, const char *title);
    void (*item)(FILE *out, const char *term, const char *meaning);
    void (*lines)(FILE *out, const char *text);
    void (*terse_section)(FILE *out, int first_option); /* NULL to explain every option */
} Style;

PRINTF_LIKE(2) static void append(char text[TEXT_BYTES], const char *format, ...) {
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, TEXT_BYTES - used, format, arguments);
    va_end(arguments);
}

static void print_options(FILE *out, const Style *style) {
    bool skipping = false;
    for (int i = 0; option_at(i); i++) {
        const Option *option = option_at(i);
        if (option->heading) {
            skipping = option->terse && style->terse_section;
            if (skipping)
                style->terse_section(out, i);
            else
                style->heading(out, option->heading);
        }
        if (skipping)
            continue;
        char term[TEXT_BYTES] = "", meaning[TEXT_BYTES] = "";
        append(term, "--%s", option->name);
        if (option->value)
            append(term, " %s", option->value);
        append(meaning, "%s", option->help);
        for (int k = 0; option->choices && option->choices(k); k++)
            append(meaning, "%s %s", k ? "," : ":", option->choices(k));
        style->item(out, term, meaning);
    }
}

static void print_body(FILE *out, const Style *style) {
    print_options(out, style);
    style->heading(out, "Kinds of boundary condition");
    for (int i = 0; condition_form(i); i++) {
        const ConditionForm *form = condition_form(i);
        char term[TEXT_BYTES] = "";
        append(term, "%s%s", form->name, form->value);
        style->item(out, term, form->meaning);
    }
    style->lines(out, DEFAULTS);
    style->heading(out, "Examples");
    style->lines(out, EXAMPLES);
}

static void help_heading(FILE *out, const char *title) {
    fprintf(out, "\n%s:\n", title);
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

static void help_terse_section(FILE *out, int first) {
    char names[TEXT_BYTES] = "";
    for (int i = first; option_at(i) && (i == first || !option_at(i)->heading); i++)
        append(names, "--%s ", option_name(i));
    print_wrapped(out, fprintf(out, "%s:", option_at(first)->heading), 2, names);
}

static void help_lines(FILE *out, const char *text) {
    for (; *text; text = strchr(text, '\n') + 1)
        fprintf(out, "  %.*s\n", (int)strcspn(text, "\n"), text);
}

void manual_print_help(FILE *out) {
    fprintf(out, "Usage: stokes_solve (--problem NAME | --mesh FILE | --case FILE) [OPTION]...\n%s",
            PURPOSE);
    print_body(out, &(Style){help_heading, help_item, help_lines, help_terse_section});
    fprintf(out, "Exit codes: %s.\n", EXIT_CODES);
}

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

void manual_print_man_page(FILE *out) {
    fputs(".TH STOKES_SOLVE 1 \"\" \"stokes_solve " STOKES_VERSION "\" \"User Commands\"\n"
          ".SH NAME\nstokes_solve \\- Stokes flow with monolithic algebraic multigrid\n"
          ".SH SYNOPSIS\n.B stokes_solve\n",
          out);
    man_text(out, "", "(--problem NAME | --mesh FILE | --case FILE) [OPTION]...\n");
    man_text(out, ".SH DESCRIPTION\n", PURPOSE);
    fputs("It prints each boundary's flux, mean pressure and force, and writes velocity, pressure "
          "and wall shear stress for ParaView.\nUnits are any consistent ones.\n"
          "In a case file each line is \\fIkey\\fR = \\fIvalue\\fR, a key is a flag's name, "
          "and paths start from the file's folder.\n.SH OPTIONS\n",
          out);
    print_body(out, &(Style){man_heading, man_item, man_lines, NULL});
    fputs(".SH PROBLEMS\n", out);
    for (int i = 0; case_built_in(i); i++)
        man_item(out, case_built_in(i)->name, case_built_in(i)->description);
    fprintf(out, ".SH EXIT STATUS\n%s.\n", EXIT_CODES);
    fputs(".SH SEE ALSO\n.BR gmsh (1),\n.BR mpirun (1),\n.BR paraview (1),\n"
          "and the manual in\n.IR share/doc/stokes_solve .\n",
          out);
}

static void print_value_completion(FILE *out, const Option *option) {
    fprintf(out, "    --%s)\n", option->name);
    if (option->choices) {
        fputs("        mapfile -t COMPREPLY < <(compgen -W '", out);
        for (int k = 0; option->choices(k); k++)
            fprintf(out, "%s%s", k ? " " : "", option->choices(k));
        fputs("' -- \"$word\")\n", out);
    } else if (option->endings) {
        fprintf(out, "        _stokes_solve_files '%s' \"$word\"\n", option->endings);
    }
    fputs("        ;;\n", out);
}

void manual_print_completion(FILE *out) {
    fputs("# bash completion for stokes_solve, made from its option table\n"
          "# shellcheck shell=bash\n"
          "_stokes_solve_files() {\n"
          "    compopt -o filenames 2>/dev/null\n"
          "    mapfile -t COMPREPLY < <({ compgen -d -- \"$2\"\n"
          "        compgen -f -- \"$2\" | grep -iE \"\\.($1)\\$\"; })\n"
          "}\n\n"
          "_stokes_solve() {\n"
          "    local word=$2\n"
          "    COMPREPLY=()\n"
          "    case $3 in\n",
          out);
    for (int i = 0; option_at(i); i++)
        if (option_at(i)->value)
            print_value_completion(out, option_at(i));
    fputs("    *)\n        mapfile -t COMPREPLY < <(compgen -W '", out);
    for (int i = 0; option_at(i); i++)
        fprintf(out, "%s--%s", i ? " " : "", option_name(i));
    fputs("' -- \"$word\")\n        ;;\n    esac\n}\n\ncomplete -F _stokes_solve stokes_solve\n",
          out);
}
