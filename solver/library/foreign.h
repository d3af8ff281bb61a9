/* A system as another code made it, turned into one as the solver takes it:
 *
 *     [alpha A  beta B^T] [u                ]   [alpha f]
 *     [beta B   0       ] [(alpha / beta) p ] = [beta g ],
 *
 * renumbered, and without the given velocities. The two scales take the units out. */
#pragma once

#include "solver/library/numbering.h"
#include "solver/library/operands.h"
#include "solver/library/stand_ins.h"
#include "solver/library/unit_rows.h"

typedef struct {
    Pool pool; /* of all that is here */
    LinearSystem system;
    Operands operands;          /* but A and B */
    PressureStandIns stand_ins; /* absent unless they are needed */
    UnitRows unit_rows;
    Numbering numbering[SPACE_COUNT];
    double alpha, beta;
    bool *unseen;    /* for each of our pressures, whether its row of B is empty */
    bool closed;     /* the pressure is known only up to a constant */
    bool renumbered; /* not as the system before */
} Foreign;

/* Collective. `before` is the system that this one updates, or NULL. `foreign` starts as zeros and
 * must stay where it is; clear its pool in the end, also after a failure. */
Error *foreign_create(OperandList list, int components, const Foreign *before, Foreign *foreign);
