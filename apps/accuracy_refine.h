/* The next mesh of --accuracy. */
#pragma once

#include "apps/pipeline.h"

/* `errors` are those of the cells of the pipeline's mesh, or NULL if all are alike. Their sum
 * should fall to the share `wanted` of itself. Replaces that mesh by one that is refined towards
 * this, as far as one step should go and the memory allows. Frees nothing. */
Error *accuracy_refine(Pipeline *pipeline, const SolverSettings *settings, const double *errors,
                       double wanted);
