/* Small flow problems for the tests of the finite elements. */
#pragma once

#include "fem/flow.h"
#include "mesh/generate/box.h"
#include "solver/solver.h"
#include "support/mesh_facts.h"

/* A field without a context. `value` has room for three components. */
typedef void FieldFunction(const double x[3], double *value);
VectorField scenario_field(FieldFunction *function, const char *text);

/* (1, 0, 0) everywhere. */
FieldFunction unit_stream;

typedef struct {
    const char *group;
    Condition condition;
} Assignment;

Assignment assign(const char *group, ConditionKind kind, double amount);
Assignment assign_field(const char *group, ConditionKind kind, FieldFunction *function);

typedef struct {
    Mesh whole;
    Discretization disc;
    double viscosity; /* 0 for 1 */
    VectorField force;
    Assignment conditions[6]; /* other groups are no-slip; the first named governs a facet */
    const Comm *comm;         /* NULL for this process alone */
    const ViscosityLaw *laws; /* in place of `viscosity`, as in Problem */
    double density;
} Scenario;

typedef struct {
    Mesh mesh;
    Problem problem;
    Warnings warnings;
    Discrete *discrete;
    SolveResult result;
    Flow flow;
} Outcome;

/* As far as discrete_create. */
Error *scenario_pose(Pool *pool, const Scenario *scenario, Outcome **outcome);

/* Sets a solver up and solves once, from zero. */
Error *system_solve(Pool *pool, const LinearSystem *system, SolverSettings settings, const Log *log,
                    double **x, SolveResult *result);

/* Asserts that the problem is posed, and solved to 1e-12. */
Outcome *scenario_solve(Pool *pool, const Scenario *scenario);

const BoundaryFigures *outcome_figures(const Outcome *outcome, const char *group);
Probe outcome_probe(const Outcome *outcome, double x, double y, double z);

/* mesh_box, with its inner vertices moved at random by up to `jitter` of a cube. */
Mesh scenario_box(Pool *pool, Box box, double jitter);

/* The unit square or cube, likewise. */
Mesh scenario_unit_box(Pool *pool, int dim, int32_t cubes, double jitter);

/* A mesh whose boundary is all untagged, from x, y, z for each point. */
Mesh scenario_mesh(Pool *pool, int dim, int32_t point_count, const double *points,
                   int32_t cell_count, const int32_t *cells);

/* Adds the facets whose centres have this coordinate to a group. */
void scenario_tag(Pool *pool, Mesh *mesh, const char *group, int axis, double coordinate);

/* A pipe along x from 0, with the groups inlet and outlet, and `rings` of cells about its axis. */
Mesh scenario_pipe(Pool *pool, int rings, int slices, double radius, double length);

/* Copies of a mesh, each 2 further along y. The groups are gone. */
Mesh scenario_copies(Pool *pool, const Mesh *mesh, int copies);
