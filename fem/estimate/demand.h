/* From the errors of the cells to the bisections that bring their sum down with the fewest cells.
 * For a mesh on one rank. */
#pragma once

#include "mesh/refine/bisect.h"

typedef struct {
    const Mesh *mesh;
    const double *error; /* of each cell */
    double *level;       /* of each cell: its demand, but for a constant */
    double *pace;        /* for Bisection */
} Demand;

/* Keeps `mesh` and `error`. `singular` marks the vertices where the stress is known to have no
 * limit, and may be NULL; re-entrant corners and edges are found here. */
Error *demand_create(Pool *pool, const Mesh *mesh, const double *error, const bool *singular,
                     Demand *demand);

/* A refinement, by what it is expected to do. */
typedef struct {
    double threshold; /* the level above which a cell is halved */
    double growth;    /* the ratio of the cells after to those before */
    double error;
} Forecast;

/* The least refinement that reaches `error`, or else `growth`. */
Forecast demand_forecast(const Demand *demand, double error, double growth);

/* Sets the demand and pace of `request`. */
Error *demand_fill(Pool *pool, const Demand *demand, Forecast forecast, Bisection *request);
