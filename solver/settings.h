/* What a caller may ask of the solver. choice.h checks it, and fills in the defaults. */
#pragma once

#include <stdbool.h>
#include <string.h>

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

/* For the settings that are names. `setting` may be NULL. */
static inline bool setting_is(const char *setting, const char *name) {
    return setting && strcmp(setting, name) == 0;
}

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
