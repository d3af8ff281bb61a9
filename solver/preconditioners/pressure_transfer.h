/* The paper's P_0^p and R_0^p, between discontinuous pressures and the
 * continuous ones of K1. Every function is collective. */
#pragma once

#include "sparse/linear_system.h"

typedef struct PressureTransfer PressureTransfer;

Error *pressure_transfer_create(Pool *pool, const LinearSystem *system,
                                PressureTransfer **transfer);

/* The L2 projection M_cg^-1 M_cg,dg, to single precision. */
void pressure_transfer_restrict(const PressureTransfer *transfer, const float *discontinuous,
                                float *continuous);

/* Adds each vertex's value to all the discontinuous pressures there. */
void pressure_transfer_add(const PressureTransfer *transfer, const float *continuous,
                           float *discontinuous);
