/* The table of preconditioners behind the setting `solver`. */
#pragma once

#include "solver/preconditioner.h"

typedef struct {
    const char *name;
    PreconditionerSetup *setup;
    int uses;
    bool condenses; /* runs on the condensed form of a system that has one */
} Method;

/* NULL for an unknown name, which resolved settings do not have. */
const Method *method_find(const char *name);

/* The valid names, by index from 0; NULL past the last. */
const char *solver_name(int index);
