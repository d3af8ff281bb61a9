/* The default preconditioner: a V-cycle with Uzawa relaxation. Below the system come P1 velocities
 * on the same mesh with pressures aggregated once, and below those the paper's hierarchy. */
#include "solver/hierarchy.h"
#include "solver/knob.h"

static void apply(void *state, float *r, float *z) {
    multigrid_cycle(state, r, z);
}

static Error *linear_grid(Pool *pool, const LinearSystem *system, const Coarsening *how, Grid *grid,
                          Interpolation *velocity, Interpolation *pressure) {
    SCRATCH(scratch);
    *grid = (Grid){0};
    TRY(system_assemble(system, pool, OPERATOR_LINEAR_A, &grid->velocity.a));
    TRY(system_assemble(system, pool, OPERATOR_LINEAR_TRANSFER, &velocity->p));
    TRY(matrix_transpose(pool, &velocity->p, &velocity->r));

    Field vertices = {0};
    TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_LAPLACIAN, &vertices.a));
    TRY(smoothed_aggregation(pool, &vertices, how, pressure, &grid->pressure));
    Matrix b;
    TRY(system_assemble(system, scratch, OPERATOR_LINEAR_B, &b));
    TRY(coarsen_divergence(pool, &b, NULL, pressure, &grid->b));
    if (system->disc != DISC_SV)
        return NULL;

    Matrix to_cells, from_aggregates = pressure->p;
    TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_TRANSFER, &to_cells));
    TRY(matrix_multiply(pool, &to_cells, &from_aggregates, &pressure->p));
    return matrix_transpose(pool, &pressure->p, &pressure->r);
}

Error *monolithic_setup(Pool *pool, const PreconditionerInput *input,
                        Preconditioner *preconditioner) {
    SCRATCH(scratch);
    const LinearSystem *system = input->system;
    HierarchyPlan plan = {.coarsening = {strength_relative, knob("LANCZOS", 8)},
                          .relaxation = uzawa_setup,
                          .top_depth = 1,
                          .dim = system->dim,
                          .settings = input->settings};
    Level *top, *below;
    Grid grid = {0};
    if (knob("MODE", 0) == 1) {
        grid = (Grid){.velocity = {system->k.a}, .b = system->k.b, .sliced = input->k};
        TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_LAPLACIAN, &grid.pressure.a));
        plan.top_depth = 0;
        TRY(hierarchy_build(pool, &grid, &plan, &top));
    } else {
        Interpolation velocity, pressure;
        TRY(linear_grid(scratch, system, &plan.coarsening, &grid, &velocity, &pressure));
        TRY(hierarchy_build(pool, &grid, &plan, &below));
        TRY(level_create(pool, &system->k, input->k, &top));
        TRY(level_add_relaxation(
            pool, top, uzawa_setup,
            (RelaxationInput){.k = &system->k, .settings = input->settings, .dim = system->dim}));
        TRY(level_link(pool, top, &velocity, &pressure, below));
    }
    *preconditioner = (Preconditioner){.apply = apply, .state = top};
    multigrid_summarize(top, preconditioner);
    return NULL;
}
