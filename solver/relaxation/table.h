/* The table of relaxations behind the setting `relax`. */
#pragma once

#include "solver/relaxation/relaxation.h"

typedef struct {
    const char *name;
    RelaxationSetup *setup;
    int uses;
    bool has_patches; /* needs B with its structural zeros, and one rank */
} RelaxMethod;

/* NULL for an unknown name. */
const RelaxMethod *relax_method_find(const char *name);

/* The valid names, by index from 0; NULL past the last. */
const char *solver_relax_name(int index);
