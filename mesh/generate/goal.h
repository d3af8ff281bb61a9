/* The size that a request asks for, as a mesh to make and a number of refinements to follow. */
#pragma once

#include "mesh/generate/counts.h"
#include "mesh/source.h"

typedef struct {
    const MeshRequest *request;
    int refinements;
} Goal;

/* The fewest refinements that keep the mesh small enough for one of several ranks to make. */
Goal goal_finest(const MeshRequest *request, int dim);

/* As many as make a mesh quick to make with Gmsh, where they can follow the true shape. */
Goal goal_coarsest(const MeshRequest *request, int dim);

/* Of a mesh with these counts after the refinements: by the request's formula, or as for P2/P1 if
 * it has none. */
double goal_unknowns(Goal goal, MeshCounts n);

/* Refuses a mesh that the request does not admit, or that one process cannot index. */
Error *goal_admit(Goal goal, MeshCounts n);

/* Whether the refinements of a mesh are about as good as a mesh that is made as fine. */
bool goal_is_resolved(const Mesh *coarse);
