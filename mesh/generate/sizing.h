/* Finds the cell size at which a geometry's mesh has the unknowns that a request asks for. */
#pragma once

#include "mesh/source.h"

/* As a scale: whichever gives a mesh that is quick to make. */
static const double SIZING_TRIAL = 0;

/* A mesh of its own sizes is made without a trial unless that would be this many times coarser. */
static const double SIZING_TRIAL_WORTHWHILE = 2.5;

/* The cells of a trial, and their size in a domain of this area or volume. */
double sizing_trial_cells(const MeshRequest *request, int dim);
double sizing_trial_size(const MeshRequest *request, int dim, double measure);

/* The cell size that gives about this many cells there. */
double sizing_cell_size(int dim, double measure, double cells);

/* Makes a mesh whose cell sizes are in proportion to `scale`, and says which scale a trial had.
 * Unless the request is straight, the mesh has the geometry's true shape. `origin` comes as {0}. */
typedef Error *Mesher(Pool *pool, const void *context, double *scale, const Log *log, Mesh *mesh,
                      MeshOrigin *origin);

/* Finds the scale and the refinements that give request->dofs, or with none takes the scale 1.
 * Small meshes predict the large one, so it is admitted before it is made, and as a rule is made
 * once. Warns if the size cannot be met, unless the request is only for a coarse mesh. Leaves
 * origin->format alone. */
Error *sizing_fit(Pool *pool, Mesher *mesher, const void *context, const MeshRequest *request,
                  const Log *log, Mesh *mesh, MeshOrigin *origin);
