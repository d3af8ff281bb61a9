/* The choice of a method and its parameters. Nothing here needs matrices, so it can all be asked
 * before anything slow. */
#pragma once

#include "sparse/linear_system.h"

/* Zero or NULL in a field means the default: for the paper's methods, the paper's value. */
typedef struct {
    const char *solver; /* a name from solver_name */
    const char *relax;  /* a name from solver_relax_name */
    double rtol;
    int max_iterations, restart;

    double eta_u, eta_p;             /* weights on the residual that goes from K0 to K1 */
    double omega;                    /* omega_0 of stationary Vanka; Uzawa's pressure damping */
    int gamma;                       /* cycles on K1 in one defect correction */
    int pre_sweeps, post_sweeps;     /* nu_1 and nu_2 */
    const char *pressure_coarsening; /* "laplacian" (A_p) or "bbt" */
    const char *dlsc_mass;           /* "diagonal" or "identity" */
    const char *dlsc_pressure;       /* "chebyshev" or "amg" */
    bool structured_mesh;            /* selects the paper's parameters for structured meshes */
} SolverSettings;

/* The valid names, by index from 0; NULL past the last. */
const char *solver_name(int index);
const char *solver_relax_name(int index);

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
