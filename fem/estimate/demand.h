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

/* Keeps `mesh` and `error`. */
Error *demand_create(Pool *pool, const Mesh *mesh, const double *error, Demand *demand);

/* A refinement, by what it is expected to do. */
typedef struct {
    double threshold; /* the level above which a cell is halved */
    double growth;    /* the ratio of the cells after to those before */
    double error;
} Forecast;

/* The least refinement that reaches `error`, or else `growth`. */
Forecast demand_forecast(const Demand *demand, double error, double growth);

/* One step of a loop that wants the sum of the errors down to the share `wanted` of itself. */
Forecast demand_plan(const Demand *demand, double wanted);

/* Sets the demand and pace of `request`. */
Error *demand_fill(Pool *pool, const Demand *demand, Forecast forecast, Bisection *request);
