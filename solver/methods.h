/* The tables of methods behind the settings `solver` and `relax`. */
#pragma once

#include "solver/preconditioner.h"
#include "solver/relaxation/relaxation.h"

/* The optional fields of SolverSettings, as bits. */
typedef enum {
    USES_RELAX = 1,
    USES_ETA = 2,
    USES_OMEGA = 4,
    USES_GAMMA = 8,
    USES_PRESSURE_COARSENING = 16,
    USES_DLSC_MASS = 32,
    USES_DLSC_PRESSURE = 64,
} Uses;

typedef struct {
    const char *name;
    PreconditionerSetup *setup;
    int uses;
    bool condenses; /* runs on the condensed form of a system that has one */
} Method;

typedef struct {
    const char *name;
    RelaxationSetup *setup;
    int uses;
    bool has_patches; /* needs B with its structural zeros, and one rank */
} RelaxMethod;

/* NULL for an unknown name, which resolved settings do not have. */
const Method *method_find(const char *name);
const RelaxMethod *relax_method_find(const char *name);

/* For the settings that are names. `setting` may be NULL. */
bool setting_is(const char *setting, const char *name);
