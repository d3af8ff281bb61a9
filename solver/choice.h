/* The choice of a method and its parameters. Nothing here needs matrices, so it can all be asked
 * before anything slow. */
#pragma once

#include "solver/settings.h"
#include "sparse/linear_system.h"

typedef enum {
    REFUSAL_NONE,
    REFUSAL_UNKNOWN_SOLVER,
    REFUSAL_UNKNOWN_RELAXATION,
    REFUSAL_NO_RELAXATION,            /* the solver has none to choose */
    REFUSAL_DISCONTINUOUS_SOLVER,     /* it does not work with discontinuous pressures */
    REFUSAL_DISCONTINUOUS_RELAXATION, /* likewise */
    REFUSAL_PAIR,                     /* the solver and the relaxation do not work together */
    REFUSAL_RANKS,                    /* the relaxation runs on one rank only */
    REFUSAL_TERM,                     /* only the default method takes a term of the system */
    REFUSAL_DISCONTINUOUS_TERM,       /* and it only with continuous pressures */
    REFUSAL_UNUSED_PARAMETER,
} RefusalKind;

/* Why settings cannot work, for a caller that words it for its own users. */
typedef struct {
    RefusalKind kind;
    const char *subject; /* the term of the system, or the parameter as "pre-sweeps" */
    const char *reason;  /* a clause that can follow a colon */
} Refusal;

/* Chooses the method, and fills in the other defaults unless it refuses. */
Refusal settings_complete(SolverSettings *settings, SystemTraits traits);

/* The same, with a refusal as an error. */
Error *settings_resolve(SolverSettings *settings, SystemTraits traits);

/* The peak memory of a whole run with resolved settings, summed over the ranks. */
double settings_bytes_per_unknown(const SolverSettings *settings, SystemTraits traits);
