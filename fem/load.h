/* What drives the flow: the loads of the body force and of the given tractions, in the user's unit
 * of stress, and the given velocities. */
#pragma once

#include "base/log.h"
#include "fem/assembly/vector.h"
#include "fem/model.h"

typedef struct {
    NodalVector vector;   /* combined */
    double speed, stress; /* the largest that the data give */
} Load;

/* Collective. Checks that something drives a flow, and that no free motion runs away with it. */
Error *load_create(Pool *pool, const Discrete *discrete, const Log *log, Load *load);

/* The load on a cell of the body force, less what the datum bears. Returns zeros if there is none.
 * `thread` is as for VectorField. */
Error *load_on_cell(const Discrete *discrete, int32_t cell, int thread, Vector *load);

/* Collective. Sets the scale of speed and the right-hand side. Spoils the load. */
Error *load_into_system(Pool *pool, const Load *load, Discrete *discrete);
