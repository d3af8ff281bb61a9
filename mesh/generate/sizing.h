/* Sizing a mesh for the unknowns that a request asks for. */
#pragma once

#include "mesh/source.h"

/* In floating point, as these are often estimates, and may be absurd. */
typedef struct {
    int dim;
    double vertices, edges, cells;
} MeshCounts;

/* By the request's formula, or as for P2/P1 if it has none. */
double sizing_unknowns(const MeshRequest *request, MeshCounts n);

/* Refuses what the request does not admit, or what one process cannot index. */
Error *sizing_admit(const MeshRequest *request, MeshCounts n);

/* As a scale: whichever gives a mesh that is quick to make. */
static const double SIZING_TRIAL = 0;

/* A mesh of its own sizes is made without a trial unless that would be this many times coarser. */
static const double SIZING_TRIAL_WORTHWHILE = 2.5;

/* The cell size of such a mesh, in a domain of this area or volume. */
double sizing_trial_size(const MeshRequest *request, int dim, double measure);

/* Makes a mesh whose cell sizes are in proportion to `scale`, and says which scale a trial had. */
typedef Error *Mesher(Pool *pool, const void *context, double *scale, const Log *log, Mesh *mesh,
                      MeshOrigin *origin);

/* Finds the scale that gives request->dofs, or with none takes the scale 1. Small meshes predict
 * the large one, so it is admitted before it is made, and as a rule is made once. */
Error *sizing_fit(Pool *pool, Mesher *mesher, const void *context, const MeshRequest *request,
                  const Log *log, Mesh *mesh, MeshOrigin *origin);
