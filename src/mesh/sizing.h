/* Sizing a mesh for the unknowns that a request asks for. */
#pragma once

#include "mesh/source.h"

/* In floating point, as these are often estimates, and may be absurd. */
typedef struct {
    int dim;
    double vertices, edges, cells;
} MeshCounts;

/* By the request's formula, or as for P2/P1 if it has none. */
double sizing_unknowns(const MeshRequest *request, MeshCounts counts);

/* Refuses what the request does not admit, or what one process cannot index. */
Error *sizing_admit(const MeshRequest *request, MeshCounts counts);
