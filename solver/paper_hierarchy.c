/* Gathers the operators that the paper's hierarchy is built from, and its plan. */
#include "solver/paper_hierarchy.h"

#include "solver/inner/gram.h"
#include "solver/relaxation/table.h"

/* Each level more costs the V-cycle iterations, so a level this much smaller than the top is solved
 * directly. At a million unknowns that gives the paper's four levels in 2D and three in 3D. */
enum { COARSEST_SHARE = 150 };

Error *paper_system_matrices(Pool *pool, const PreconditionerInput *input,
                             LevelMatrices *matrices) {
    const LinearSystem *system = input->system;
    *matrices = (LevelMatrices){.k = system->k, .sliced = input->k};
    if (relax_method_find(input->settings->relax)->has_patches)
        TRY(system_assemble(system, pool, OPERATOR_FULL_B, &matrices->k.b));
    if (!setting_is(input->settings->dlsc_mass, "diagonal"))
        return NULL;
    Matrix *mass;
    NEW(pool, mass, 1);
    matrices->velocity_mass = mass;
    return system_assemble(system, pool, OPERATOR_VELOCITY_MASS, mass);
}

Error *paper_hierarchy_build(Pool *pool, const PreconditionerInput *input, LevelMatrices matrices,
                             int top_depth, bool skip_top_relaxation, Level **top) {
    SCRATCH(scratch);
    const SolverSettings *settings = input->settings;
    matrices.velocity = (Field){.a = matrices.k.a};
    if (setting_is(settings->pressure_coarsening, "bbt"))
        TRY(gram_matrix(scratch, &matrices.k.b, NULL, &matrices.pressure.a));
    else
        TRY(system_assemble(input->system, scratch, OPERATOR_PRESSURE_LAPLACIAN,
                            &matrices.pressure.a));
    HierarchyPlan plan = {.coarsening = PAPER_COARSENING,
                          .relaxation = relax_method_find(settings->relax)->setup,
                          .skip_top_relaxation = skip_top_relaxation,
                          .coarsest_nodes =
                              halo_global_size(&matrices.velocity.a.columns) / COARSEST_SHARE,
                          .top_depth = top_depth,
                          .dim = input->system->dim,
                          .settings = settings};
    return hierarchy_build(pool, &matrices, &plan, top);
}
