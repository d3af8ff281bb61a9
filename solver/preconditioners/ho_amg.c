/* HO-AMG: one V-cycle of Algorithm 1's hierarchy, built on the high-order system K0 itself. */
#include "solver/paper_hierarchy.h"

static void apply(void *state, float *r, float *z) {
    multigrid_cycle(state, r, z);
}

Error *ho_amg_setup(Pool *pool, const PreconditionerInput *input, Preconditioner *preconditioner) {
    SCRATCH(scratch);
    LevelMatrices k0;
    Level *top;
    TRY(paper_system_matrices(scratch, input, &k0));
    TRY(paper_hierarchy_build(pool, input, k0, 0, false, &top));
    *preconditioner = (Preconditioner){.apply = apply, .state = top};
    multigrid_summarize(top, preconditioner);
    return NULL;
}
