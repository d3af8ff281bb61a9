/* A problem discretized on a mesh. Every function is collective. */
#pragma once

#include "base/log.h"
#include "fem/discretization.h"
#include "fem/problem.h"
#include "fem/scales.h"
#include "mesh/nodes.h"
#include "sparse/linear_system.h"

typedef struct Discrete Discrete;

/* Numbers the unknowns, checks that the problem can be solved, and assembles it. `mesh` comes from
 * mesh_distribute or a refinement, and for DISC_SV from mesh_split_barycentric. It and `problem`
 * must outlive the result. */
Error *discrete_create(Pool *pool, const Mesh *mesh, Discretization disc, const Problem *problem,
                       const Log *log, Discrete **discrete);

const LinearSystem *discrete_system(const Discrete *discrete);

Discretization discrete_discretization(const Discrete *discrete);

/* Over all ranks, constrained ones included. */
int64_t discrete_dofs(const Discrete *discrete);

/* The same for a mesh with these counts, before any barycentric split. */
double discrete_count_dofs(Discretization disc, int dim, double vertices, double edges,
                           double cells);

Scales discrete_scales(const Discrete *discrete);
