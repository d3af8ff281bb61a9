/* The default preconditioner: a V-cycle with Uzawa relaxation on the paper's hierarchy, built from
 * the system itself with a cheap strength measure and filtered smoothing.
 *
 * Below a condensed Scott-Vogelius system lies the Taylor-Hood hierarchy of the unsplit mesh. */
#include "solver/hierarchy.h"

/* A system this small is solved directly. */
enum { DIRECT_UNKNOWNS = 400 };

static void apply(void *state, float *r, float *z) {
    multigrid_cycle(state, r, z);
}

static void strengthen(void *state) {
    for (Level *level = state; level; level = level->coarser)
        level->repeats++;
}

static Error *coarsen_condensed(Pool *pool, const LinearSystem *system, Grid *fine,
                                const Coarsening *how, CoarseGrid *coarse) {
    SCRATCH(scratch);
    TRY(system_assemble(system, scratch, OPERATOR_UNSPLIT_A, &fine->velocity.a));
    TRY(system_assemble(system, scratch, OPERATOR_UNSPLIT_B, &fine->b));
    TRY(hierarchy_coarsen(pool, fine, how, coarse));

    Matrix to_cells, to_vertices = coarse->pressure.p;
    TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_TRANSFER, &to_cells));
    TRY(matrix_multiply(pool, &to_cells, &to_vertices, &coarse->pressure.p));
    return matrix_transpose(pool, &coarse->pressure.p, &coarse->pressure.r);
}

static Error *add_coarse_levels(Pool *pool, const PreconditionerInput *input, Level *top) {
    SCRATCH(scratch);
    const LinearSystem *system = input->system;
    HierarchyPlan plan = {.coarsening = {.strength = strength_relative, .filtered = true},
                          .relaxation = uzawa_setup,
                          .top_depth = 1,
                          .dim = system->dim,
                          .settings = input->settings};
    Grid fine = {.velocity = {.a = system->k.a}, .b = system->k.b};
    TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_LAPLACIAN, &fine.pressure.a));
    CoarseGrid coarse;
    if (system->disc == DISC_SV)
        TRY(coarsen_condensed(scratch, system, &fine, &plan.coarsening, &coarse));
    else
        TRY(hierarchy_coarsen(scratch, &fine, &plan.coarsening, &coarse));
    Level *below;
    TRY(hierarchy_build(pool, &coarse.grid, &plan, &below));
    return level_link(pool, top, &coarse.velocity, &coarse.pressure, below);
}

static Error *add_relaxation(Pool *pool, const PreconditionerInput *input, Level *top) {
    SCRATCH(scratch);
    const LinearSystem *system = input->system;
    RelaxationInput relaxed = {.k = &system->k, .settings = input->settings, .dim = system->dim};
    Matrix mass;
    if (system->disc != DISC_SV) { /* whose condensed pressures have a diagonal mass matrix */
        TRY(system_assemble(system, scratch, OPERATOR_PRESSURE_MASS, &mass));
        relaxed.pressure_mass = &mass;
    }
    return level_add_relaxation(pool, top, uzawa_setup, relaxed);
}

Error *monolithic_setup(Pool *pool, const PreconditionerInput *input,
                        Preconditioner *preconditioner) {
    Level *top;
    TRY(level_create(pool, &input->system->k, input->k, &top));
    if (top->summary.velocities + top->summary.pressures <= DIRECT_UNKNOWNS) {
        TRY(level_add_direct(pool, top, &input->system->k));
    } else {
        TRY(add_relaxation(pool, input, top));
        TRY(add_coarse_levels(pool, input, top));
    }
    *preconditioner = (Preconditioner){.apply = apply, .strengthen = strengthen, .state = top};
    multigrid_summarize(top, preconditioner);
    return NULL;
}
