/* The table of methods behind --solver. */
#pragma once

#include "solver/preconditioner.h"

typedef struct {
    const char *name;
    PreconditionerSetup *setup;
    bool condenses; /* runs on the condensed form of a Scott-Vogelius system */
} Method;

/* For resolved settings. */
const Method *method_find(const char *name);
