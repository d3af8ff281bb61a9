/* The one table of options. Flags, case keys, --help, the man page and the bash completion all
 * come from it. */
#pragma once

#include "apps/options/options.h"
#include "problems/choice.h"

typedef enum {
    VALUE_SWITCH,     /* bool */
    VALUE_COUNT,      /* int, from `least` to `most` */
    VALUE_POSITIVE,   /* double, above zero, from `least` and below `most` */
    VALUE_TEXT,       /* const char *: one of `choices`, a path with one of `endings`, or any */
    VALUE_STATEMENT,  /* Statement */
    VALUE_STATEMENTS, /* Statements: the option may be repeated */
} ValueType;

typedef struct {
    const char *heading; /* starts a section of the manual */
    const char *name;
    const char *value; /* what the manual calls it: "FILE"; NULL for a switch */
    const char *help;
    size_t offset;       /* of the field in Options */
    double least, most;  /* `most` is 0 if there is no limit */
    NameList *choices;   /* the manual lists them after `help` */
    const char *endings; /* marks a path: "vtu|xdmf", for the completion */
    const char *rival;   /* an option that excludes this one */
    ValueType type;
    bool flag_only;
    bool may_be_zero; /* VALUE_POSITIVE: so that a flag can take back a case file's value */
    bool terse;       /* with a heading: --help gives just the names of the section's options */
} Option;

enum { OPTIONS_MAX = NAMES_MAX, OPTION_NAME_BYTES = 32 };

/* By index from 0; NULL past the last. */
const Option *option_at(int index);
const char *option_name(int index);
