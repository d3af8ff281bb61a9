/* The help and the man page of stokes_study. */
#include "apps/study/manual.h"

#include "apps/options/markup.h"
#include "base/pool.h"

#define ARGUMENTS "(--problems LIST | --paper) [OPTION]..."
#define PURPOSE "Compares solvers. Writes NAME.csv, the tables NAME.md and the figure NAME.png.\n"

static const char *const FLAGS[][2] = {
    {"--problems LIST", "built-in problems, meshes or case files, each as NAME[:DISC]"},
    {"--sizes LIST", "numbers of unknowns (default: each problem's own)"},
    {"--methods LIST", "each as SOLVER[/RELAX][:OPTION=VALUE...]; times are relative to btp "
                       "(default: auto,auto/vanka,btp)"},
    {"--scan KEY=VALUES", "vary eta, eta-u, eta-p, omega or another of the solver's numbers over a "
                          "list or FROM:TO:STEP; give it twice for a heat map"},
    {"--paper", "the paper's tables on straight cells, beside its authors' counts; the lists "
                "narrow it"},
    {"--repeat N", "time each solve N times, and keep the shortest"},
    {"--output NAME", "the name of the files (default: study)"},
    {"--resume", "keep the runs in NAME.csv, and add those that are missing"},
    {"--help, --version", "print that, and do nothing else"},
};

static const char OTHER_FLAGS[] =
    "Other flags of stokes_solve, such as --bc, --rtol or --quiet, go to every run.\n";

static const char EXAMPLES[] =
    "stokes_study --problems step,cavity --sizes 1e4,1e5 --methods auto,btp\n"
    "stokes_study --problems step:sv --methods dc-all/vanka --scan eta-p=1:5:1\n"
    "stokes_study --paper --sizes 1.5e5\n";

static void print_body(FILE *out, const Markup *markup) {
    for (int i = 0; i < LENGTH(FLAGS); i++)
        markup->item(out, FLAGS[i][0], FLAGS[i][1]);
    markup->lines(out, OTHER_FLAGS);
    markup->heading(out, "Examples");
    markup->lines(out, EXAMPLES);
}

void study_print_help(FILE *out) {
    fputs("Usage: stokes_study " ARGUMENTS "\n" PURPOSE "\n", out);
    print_body(out, &MARKUP_HELP);
}

void study_print_man_page(FILE *out) {
    markup_open_man_page(out, "stokes_study", "compare the solvers of stokes_solve", ARGUMENTS,
                         PURPOSE "The items of a list are parted by commas.\n");
    print_body(out, &MARKUP_MAN);
    markup_close_man_page(
        out, "0 done, also if a run did not converge, 1 out of memory or disk, 2 bad input",
        "stokes_solve");
}
