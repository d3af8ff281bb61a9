/* Algorithm 1 with the paper's choices, for K0 itself or for the low-order K1. */
#pragma once

#include "solver/hierarchy.h"

/* Every function below is collective. */

/* The system's matrices as the chosen relaxation wants them: Vanka takes B with its structural
 * zeros, and DLSC may take the velocity mass matrix. The fields are left empty. */
Error *paper_system_matrices(Pool *pool, const PreconditionerInput *input, LevelMatrices *matrices);

/* The hierarchy from `matrices` down, with the chosen relaxation. Adds the fields that guide
 * the coarsening: A, and A_p or B B^T. `top_depth` and `skip_top_relaxation` are HierarchyPlan's.
 */
Error *paper_hierarchy_build(Pool *pool, const PreconditionerInput *input, LevelMatrices matrices,
                             int top_depth, bool skip_top_relaxation, Level **top);
