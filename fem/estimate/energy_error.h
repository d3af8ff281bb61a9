/* The error of a flow in the norm of the dissipation, cell by cell. */
#pragma once

#include "fem/flow.h"

/* Sums are over all ranks. */
typedef struct {
    double *of_cell; /* a power, like the dissipation */
    double
        *excess; /* of each cell: by how much its error raises the dissipation; may be negative */
    double total;
    double dissipation;
    double size;          /* the side of a square or cube with the fluid's volume */
    double viscosity;     /* its harmonic mean */
    double speed, stress; /* root mean squares; the stress is viscous */
} EnergyError;

/* Collective. */
Error *energy_error_create(Pool *pool, const Flow *flow, EnergyError *error);
