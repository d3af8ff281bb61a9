/* The numbers of a mesh's vertices, edges and cells, and what becomes of them at other sizes. */
#pragma once

#include "mesh/mesh.h"

/* In floating point, as these are often estimates, and may be absurd. */
typedef struct {
    int dim;
    double vertices, edges, cells;
} MeshCounts;

/* After this many uniform refinements; exact for one piece without holes. */
MeshCounts counts_refined(MeshCounts n, int refinements);

/* A mesh that was made, to predict others from. */
typedef struct {
    MeshCounts counts;
    double facets; /* on the boundary */
} MeshSample;

/* Its edges follow from Euler's formula, give or take a few for holes. */
MeshSample counts_sample(const Mesh *whole);

/* Of a mesh of the same geometry with cells `finer` times smaller. */
MeshCounts counts_extrapolated(MeshSample sample, double finer);

/* For each cell of an ordinary mesh of some thousand. */
MeshCounts counts_per_cell(int dim);
