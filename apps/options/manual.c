/* The help and the man page of stokes_solve, from the tables of options and conditions. */
#include "apps/options/manual.h"

#include "apps/options/markup.h"
#include "apps/options/table.h"
#include "problems/condition.h"

#include <stdarg.h>
#include <string.h>

enum { TEXT_BYTES = 256 };

#define ARGUMENTS "(--problem NAME | --mesh FILE | --case FILE) [OPTION]..."
#define PURPOSE "Solves for steady viscous flow in 2D and 3D: Stokes flow, or with inertia.\n"

static const char DESCRIPTION[] =
    PURPOSE "It prints each boundary's flux, mean pressure and force, and writes velocity, "
            "pressure and wall shear stress for ParaView.\nUnits are any consistent ones.\n"
            "In a case file each line is key = value, a key is a flag's name, and paths start "
            "from the file's folder.\nAny file of a mesh or a geometry may be gzipped.\n";

static const char DEFAULTS[] =
    "By default inlet* and inflow* get developed flow of mean speed 1, outlet* and\n"
    "outflow* get outflow, symmetry* and slip* that kind, *wall and others noslip.\n";

static const char EXIT_CODES[] = "0 solved, 1 out of memory or disk, 2 bad input, 3 not converged";

static const char EXAMPLES[] =
    "stokes_solve --problem cylinder --plot cylinder.png\n"
    "stokes_solve --mesh part.step --bc face1=flow:5e-6 --bc face2=outflow\n"
    "mpirun -n 8 stokes_solve --mesh artery.stl --refine 1 --output artery.xdmf\n";

PRINTF_LIKE(2) static void append(char text[TEXT_BYTES], const char *format, ...) {
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, TEXT_BYTES - used, format, arguments);
    va_end(arguments);
}

static void print_option(FILE *out, const Markup *markup, const Option *option) {
    char term[TEXT_BYTES] = "", meaning[TEXT_BYTES] = "";
    append(term, "--%s", option->name);
    if (option->value)
        append(term, " %s", option->value);
    append(meaning, "%s", option->help);
    for (int k = 0; option->choices && option->choices(k); k++)
        append(meaning, "%s %s", k ? "," : ":", option->choices(k));
    markup->item(out, term, meaning);
}

/* The options from `first`, which has the heading, up to `end`. */
static void print_section(FILE *out, const Markup *markup, int first, int end) {
    if (option_at(first)->terse && markup->list) {
        char names[TEXT_BYTES] = "";
        for (int i = first; i < end; i++)
            append(names, "--%s ", option_name(i));
        markup->list(out, option_at(first)->heading, names);
        return;
    }
    markup->heading(out, option_at(first)->heading);
    for (int i = first; i < end; i++)
        print_option(out, markup, option_at(i));
}

static void print_body(FILE *out, const Markup *markup) {
    for (int first = 0, end = 1; option_at(first); first = end++) {
        while (option_at(end) && !option_at(end)->heading)
            end++;
        print_section(out, markup, first, end);
    }
    markup->heading(out, "Kinds of boundary condition");
    for (int i = 0; condition_form(i); i++) {
        const ConditionForm *form = condition_form(i);
        char term[TEXT_BYTES] = "";
        append(term, "%s%s", form->name, form->value);
        markup->item(out, term, form->meaning);
    }
    markup->lines(out, DEFAULTS);
    markup->heading(out, "Examples");
    markup->lines(out, EXAMPLES);
}

void manual_print_help(FILE *out) {
    fputs("Usage: stokes_solve " ARGUMENTS "\n" PURPOSE, out);
    print_body(out, &MARKUP_HELP);
    fprintf(out, "Exit codes: %s.\n", EXIT_CODES);
}

void manual_print_man_page(FILE *out) {
    markup_open_man_page(out, "stokes_solve", "Stokes flow with monolithic algebraic multigrid",
                         ARGUMENTS, DESCRIPTION);
    print_body(out, &MARKUP_MAN);
    fputs(".SH PROBLEMS\n", out);
    for (int i = 0; built_in_at(i); i++)
        MARKUP_MAN.item(out, built_in_at(i)->name, built_in_at(i)->description);
    markup_close_man_page(out, EXIT_CODES, "stokes_study");
}
