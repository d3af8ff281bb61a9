/* One boundary condition as the user writes it: GROUP=KIND[:VALUE]. */
#pragma once

#include "base/pool.h"
#include "fem/problem.h"

typedef struct {
    const char *group;
    ConditionKind kind;
    double amount, resistance; /* as in Condition */
    const char *formula;       /* of the field, if the kind has one; else NULL */
    const char *partner;       /* the other group of a periodic pair; else NULL */
    const char *text;          /* KIND[:VALUE], in lower case and without spaces but in a name */
} ConditionSpec;

Error *condition_read(Pool *pool, const char *text, ConditionSpec *spec);

/* Whether both ask for the same on any facet, apart from their partners. */
bool condition_equal(const ConditionSpec *a, const ConditionSpec *b);

/* Whether it only holds the fluid back, and sets none in motion. */
bool condition_is_passive(const ConditionSpec *spec);

/* Whether it ties components or nodes together, which the paper's methods know nothing of. */
bool condition_couples(ConditionKind kind);

/* The kinds, for manuals. */
typedef struct {
    const char *name;
    const char *value; /* what follows the name: "", ":Q" or "[:LENGTH]" */
    const char *meaning;
} ConditionForm;

/* By index from 0; NULL past the last. */
const ConditionForm *condition_form(int index);
