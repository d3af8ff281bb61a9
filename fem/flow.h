/* The solution in the user's units, and what follows from it. Vectors have `dim` components on the
 * mesh's axes. Functions are collective unless they say so, and every figure is the same on all
 * ranks. */
#pragma once

#include "fem/discrete.h"
#include "fem/element/simplex.h"

typedef struct {
    int64_t facets;
    double area;
    double flux; /* outward */
    double mean_pressure;
    double force[3];  /* of the fluid on the boundary, from the momentum residual */
    double torque[3]; /* of that force about problem->torque_about, on the user's x, y, z */
    bool wall;        /* nothing flows through, and it is no plane of symmetry */
    bool moves;       /* it is such a wall, with a velocity that is not zero */
} BoundaryFigures;

typedef struct {
    const Mesh *mesh;
    const Problem *problem;
    const Nodes *nodes;
    Discretization disc;    /* for DISC_ISO the velocity is linear on each child of a cell */
    double *velocity;       /* at each local node, ghosts too */
    double *wall_shear;     /* likewise; zero away from walls */
    double *pressure;       /* at the dim + 1 corners of each cell; continuous unless DISC_SV */
    Vector *pressure_slope; /* of each piece: the part of the pressure that is linear in x, and so
                               not linear between the corners of a curved cell */
    double push[3];         /* a uniform force besides the problem's; see permeability.h */
    double least_shear;     /* that a law of viscosity is asked for */

    BoundaryFigures *boundaries; /* for each group of the mesh */
    double *viscosity;           /* at each local node; NULL if it is one constant */
    double divergence_l2;
    double volume, mean_velocity[3];
} Flow;

/* From a solution of discrete_system. Each closed piece gets a pressure of zero mean. */
Error *flow_create(Pool *pool, const Discrete *discrete, const double *solution, Flow *flow);

/* These four are at a barycentric point of a local cell, curved or not, and are not collective.
 * `thread` is as for VectorField. The velocity has `dim` components. */
void flow_velocity_at(const Flow *flow, int32_t cell, const double *barycentric, double *velocity);
double flow_pressure_at(const Flow *flow, int32_t cell, const double *barycentric);
double flow_viscosity_at(const Flow *flow, int32_t cell, const double *barycentric, int thread,
                         double shear);

/* The flow at one point of a cell. Components beyond `dim` are zero. */
typedef struct {
    double position[3]; /* on the mesh's axes */
    double velocity[3];
    double gradient[3][3]; /* du[i] / dx[j] */
    double pressure, viscosity;
    Simplex tangent; /* the straight cell that has the Jacobian of this point, in the user's units:
                        its measure times a weight of fem/element/quadrature.h is a volume */
} FlowPoint;

void flow_at(const Flow *flow, int32_t cell, const double *barycentric, int thread, FlowPoint *at);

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
