/* The solution in the user's units, and what follows from it. Vectors have `dim` components on the
 * mesh's axes. Functions are collective unless they say so, and every figure is the same on all
 * ranks. */
#pragma once

#include "fem/discrete.h"

typedef struct {
    int64_t facets;
    double area;
    double flux; /* outward */
    double mean_pressure;
    double force[3]; /* of the fluid on the boundary, from the momentum residual */
} BoundaryFigures;

typedef struct {
    const Mesh *mesh;
    const Nodes *nodes;
    Discretization disc; /* for DISC_ISO the velocity is linear on each child of a cell */
    double *velocity;    /* at each local node, ghosts too */
    double *wall_shear;  /* likewise; zero away from walls */
    double *pressure;    /* at the dim + 1 corners of each cell; continuous unless DISC_SV */

    BoundaryFigures *boundaries; /* for each group of the mesh */
    double divergence_l2;
} Flow;

/* From a solution of discrete_system. Each closed piece gets a pressure of zero mean. */
Error *flow_create(Pool *pool, const Discrete *discrete, const double *solution, Flow *flow);

/* Sets `dim` components, at a barycentric point of a local cell. Not collective. */
void flow_velocity_at(const Flow *flow, int32_t cell, const double *barycentric, double *velocity);

typedef struct {
    double point[3]; /* on the mesh's axes */
    int32_t cell;    /* -1 on every rank but one */
    double barycentric[4];
    double velocity[3], pressure;
} Probe;

/* Finds probe->point in the mesh. A point outside the domain is an input error. */
Error *probe_locate(const Mesh *mesh, Probe *probe);

/* Sets the velocity and pressure of a located probe. */
void probe_evaluate(const Flow *flow, Probe *probe);
