/* One boundary condition as the user writes it: GROUP=KIND[:VALUE]. */
#pragma once

#include "base/pool.h"
#include "fem/problem.h"

typedef struct {
    const char *group;
    ConditionKind kind;
    double amount;       /* flow and pressure */
    const char *formula; /* velocity and traction; else NULL */
    const char *text;    /* KIND[:VALUE], in lower case and without spaces */
} ConditionSpec;

Error *condition_read(Pool *pool, const char *text, ConditionSpec *spec);

/* Finds the mistakes that show without a mesh. */
Error *condition_check(const char *text);

/* Whether both ask for the same on any facet. */
bool condition_equal(const ConditionSpec *a, const ConditionSpec *b);

/* The kinds, for manuals. */
typedef struct {
    const char *name;
    const char *value; /* "Q"; NULL if it takes none */
    const char *meaning;
    ConditionKind kind;
} ConditionForm;

/* By index from 0; NULL past the last. */
const ConditionForm *condition_form(int index);
