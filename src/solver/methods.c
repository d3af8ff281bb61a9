#include "solver/methods.h"

#include <string.h>

static const Method METHODS[] = {
    {"auto", monolithic_setup, true},
};

static const char *const RELAXATIONS[] = {"uzawa"};

const char *solver_name(int index) {
    return index < LENGTH(METHODS) ? METHODS[index].name : NULL;
}

const char *solver_relax_name(int index) {
    return index < LENGTH(RELAXATIONS) ? RELAXATIONS[index] : NULL;
}

const Method *method_find(const char *name) {
    for (int k = 0; k < LENGTH(METHODS); k++)
        if (strcmp(METHODS[k].name, name) == 0)
            return &METHODS[k];
    return NULL;
}

Error *solver_resolve(SolverSettings *settings, int dim, Discretization disc, int ranks) {
    (void)ranks;
    if (disc == DISC_SV && dim == 3)
        return error_input(
            "--disc sv is for 2D only: P2 velocities with discontinuous P1 pressures "
            "are not stable on split tetrahedra. Use --disc th");
    settings->solver = settings->solver ? settings->solver : "auto";
    settings->relax = settings->relax ? settings->relax : "uzawa";
    if (!method_find(settings->solver))
        return error_input("there is no solver '%s'", settings->solver);
    settings->rtol = settings->rtol > 0 ? settings->rtol : 1e-10;
    settings->max_iterations = settings->max_iterations ? settings->max_iterations : 500;
    settings->restart = settings->restart ? settings->restart : 40;
    settings->omega = settings->omega > 0 ? settings->omega : 0.3;
    return NULL;
}

double solver_bytes_per_unknown(const SolverSettings *settings, int dim, Discretization disc) {
    (void)settings, (void)disc;
    return dim == 2 ? 700 : 900;
}
