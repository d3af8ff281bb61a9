/* Reads an option's value by the table of its kind and range. */
#include "solver/library/options.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/threads.h"

typedef const char *Choices(int index);

static const char *pressure_coarsenings(int index) {
    return (const char *[]){"laplacian", "bbt", NULL}[index];
}

static const char *dlsc_masses(int index) {
    return (const char *[]){"diagonal", "identity", NULL}[index];
}

static const char *dlsc_pressures(int index) {
    return (const char *[]){"chebyshev", "amg", NULL}[index];
}

static const char *truth_values(int index) {
    return (const char *[]){"false", "true", "no", "yes", "0", "1", NULL}[index];
}

typedef struct {
    const char *name;
    enum { REAL, WHOLE, NAME, TRUTH } kind;
    size_t offset;
    double most; /* numbers are positive, and at most this */
    Choices *choices;
} LibraryOption;

#define AT(field) offsetof(LibraryOptions, field)

static const LibraryOption OPTIONS[] = {
    {"solver", NAME, AT(solver.solver), .choices = solver_name},
    {"relax", NAME, AT(solver.relax), .choices = solver_relax_name},
    {"rtol", REAL, AT(solver.rtol), .most = 1},
    {"max-iter", WHOLE, AT(solver.max_iterations), .most = 1e7},
    {"restart", WHOLE, AT(solver.restart), .most = 1e4},
    {"threads", WHOLE, AT(threads), .most = THREADS_MAX},
    {"eta-u", REAL, AT(solver.eta_u), .most = 1e30},
    {"eta-p", REAL, AT(solver.eta_p), .most = 1e30},
    {"omega", REAL, AT(solver.omega), .most = 1e30},
    {"gamma", WHOLE, AT(solver.gamma), .most = 100},
    {"pre-sweeps", WHOLE, AT(solver.pre_sweeps), .most = 100},
    {"post-sweeps", WHOLE, AT(solver.post_sweeps), .most = 100},
    {"pressure-coarsening", NAME, AT(solver.pressure_coarsening), .choices = pressure_coarsenings},
    {"dlsc-mass", NAME, AT(solver.dlsc_mass), .choices = dlsc_masses},
    {"dlsc-pressure", NAME, AT(solver.dlsc_pressure), .choices = dlsc_pressures},
    {"structured", TRUTH, AT(solver.structured_mesh), .choices = truth_values},
};

static const char *option_name(int index) {
    return index < LENGTH(OPTIONS) ? OPTIONS[index].name : NULL;
}

static Error *choose(const char *what, Choices *choices, const char *word, int *index) {
    char spelled[64], all[256];
    snprintf(spelled, sizeof spelled, "%s", word);
    for (char *at = spelled; (at = strchr(at, '_'));)
        *at = '-';
    int length = 0;
    for (*index = 0; choices(*index); ++*index) {
        if (text_equal_ignoring_case(spelled, choices(*index)))
            return NULL;
        length +=
            snprintf(all + length, sizeof all - length, length ? ", %s" : "%s", choices(*index));
    }
    return error_input("there is no %s '%s': choose from %s", what, word, all);
}

/* With a decimal point, whatever the caller's locale. */
static Error *read_number(const LibraryOption *option, const char *text, double *number) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    REQUIRE_MEMORY(plain);
    char *end;
    *number = strtod_l(text, &end, plain);
    freelocale(plain);
    if (*end || !(*number > 0 && *number <= option->most) ||
        (option->kind == WHOLE && *number != floor(*number)))
        return error_input("%s takes a %snumber above 0 and up to %g, not '%s'", option->name,
                           option->kind == WHOLE ? "whole " : "", option->most, text);
    return NULL;
}

Error *library_option_set(LibraryOptions *options, const char *name, const char *value) {
    if (!name || !value)
        return error_input("an option needs a name and a value, and one is NULL");
    int index = 0;
    TRY(choose("option", option_name, name, &index));
    const LibraryOption *option = &OPTIONS[index];
    void *field = (char *)options + option->offset;
    double number = 0;
    TRY(option->choices ? choose(option->name, option->choices, value, &index)
                        : read_number(option, value, &number));
    switch (option->kind) {
    case REAL:
        *(double *)field = number;
        break;
    case WHOLE:
        *(int *)field = (int)number;
        break;
    case NAME:
        *(const char **)field = option->choices(index);
        break;
    case TRUTH:
        *(bool *)field = index % 2;
        break;
    }
    return NULL;
}
