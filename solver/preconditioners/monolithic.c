/* The default preconditioner: a V-cycle with Uzawa relaxation on the paper's hierarchy, built from
 * the system itself with a cheap strength measure and filtered smoothing.
 *
 * Below a condensed system lies the hierarchy of the unsplit mesh, with its continuous pressures.
 */
#include "solver/diagonals.h"
#include "solver/hierarchy.h"
#include "solver/inner/gram.h"
#include "sparse/matrix_combine.h"

/* A system this small is solved directly. */
enum { DIRECT_UNKNOWNS = 400 };

/* Stretched cells coarsen slowly, and each of their many levels loses a little. A W-cycle makes up
 * for that. Further down its visits would multiply faster than the levels shrink. */
enum { REVISITING_DEPTH_MAX = 2 };

/* In a boundary layer the coarse velocities yield less to a pressure than the fine ones do, so the
 * coarse pressures come out too large. */
static const float CAUTIOUS_PRESSURE_SHARE = 0.8F;

/* The steps that a digit of the residual should take at most. Coupled rows make more relaxation
 * dearer, and their slow modes are seldom its fault. */
static const double PLAIN_STEPS_PER_DIGIT = 2, COUPLED_STEPS_PER_DIGIT = 2.5,
                    VARYING_STEPS_PER_DIGIT = 3.5;

static void apply(void *state, float *r, float *z) {
    multigrid_cycle(state, r, z);
}

static void relax_more(void *state) {
    for (Level *level = state; level; level = level->coarser)
        level->repeats++;
}

static void strengthen(void *state) {
    Level *top = state;
    relax_more(top);
    top->pressure_share = CAUTIOUS_PRESSURE_SHARE;
    int depth = 0;
    for (Level *level = top; level; level = level->coarser, depth++)
        level->revisits = depth > 0 && depth <= REVISITING_DEPTH_MAX;
}

/* More relaxation does not help where convection dominates. Nor can single precision give a W-cycle
 * the residual of a stiff inclusion that the first visit has moved. */
static void plan_strengthening(const LinearSystem *system, Preconditioner *preconditioner) {
    if (system->convective)
        return;
    preconditioner->strengthen = system->viscosity_varies ? relax_more : strengthen;
    preconditioner->steps_per_digit = system->viscosity_varies        ? VARYING_STEPS_PER_DIGIT
                                      : system_traits(system).coupled ? COUPLED_STEPS_PER_DIGIT
                                                                      : PLAIN_STEPS_PER_DIGIT;
}

/* Without a pressure Laplacian, B D^-1 B^T does nearly as well. */
static Error *pressure_guide(Pool *pool, const PreconditionerInput *input, Matrix *guide) {
    SCRATCH(scratch);
    const LinearSystem *system = input->system;
    TRY(system_assemble_if_able(system, pool, OPERATOR_PRESSURE_LAPLACIAN, guide));
    if (matrix_exists(guide))
        return NULL;
    double *inverse;
    NEW(scratch, inverse, system->k.a.rows);
    inverse_diagonal(&system->k.a, inverse);
    Matrix b = system->k.b;
    if (input->pressure_embedding)
        b.rows = input->pressure_embedding->columns.owned;
    return gram_matrix(pool, &b, inverse, guide);
}

static Error *add_condensed_levels(Pool *pool, const PreconditionerInput *input, HierarchyPlan plan,
                                   Level *top) {
    SCRATCH(scratch);
    SCRATCH(of_unsplit);
    const LinearSystem *system = input->system;
    LevelMatrices unsplit = {0};
    Matrix to_cells;
    CoarseLevel coarse;
    TRY(pressure_guide(of_unsplit, input, &unsplit.pressure.a));
    TRY(system_assemble(system, of_unsplit, OPERATOR_UNSPLIT_A, &unsplit.k.a));
    TRY(system_assemble(system, of_unsplit, OPERATOR_UNSPLIT_B, &unsplit.k.b));
    unsplit.velocity.a = unsplit.k.a;
    TRY(hierarchy_coarsen(scratch, &unsplit, &plan.coarsening, &coarse));
    TRY(system_assemble(system, of_unsplit, OPERATOR_PRESSURE_TRANSFER, &to_cells));
    TRY(interpolation_continue(scratch, &to_cells, &coarse.transfer.pressure));
    pool_clear(of_unsplit);

    Level *below;
    plan.top_depth = 1;
    TRY(hierarchy_build(pool, &coarse.matrices, &plan, &below));
    return level_link(pool, top, &coarse.transfer.velocity, &coarse.transfer.pressure, below);
}

/* Upwinding needs a scalar `a` on each level, so convective systems go without rotations. */
static Error *choose_sites(const LinearSystem *system, Sites *sites) {
    bool needed = false;
    if (system->viscosity_varies && system->positions && matrix_exists(&system->k.coupling) &&
        !system->convective)
        TRY(rotations_needed(&system->k.a, &needed));
    *sites = (Sites){system->dim, .position = needed ? system->positions : NULL};
    return NULL;
}

static Error *add_coarse_levels(Pool *pool, const PreconditionerInput *input, Level *top) {
    SCRATCH(scratch);
    const LinearSystem *system = input->system;
    HierarchyPlan plan = {.coarsening = {.strength = strength_relative,
                                         .filtered = true,
                                         .has_jumps = system->viscosity_varies},
                          .relaxation = uzawa_setup,
                          .convective = system->convective,
                          .dim = system->dim,
                          .settings = input->settings};
    if (system->discontinuous_pressure)
        return add_condensed_levels(pool, input, plan, top);
    plan.kept = input->kept;
    LevelMatrices fine = {.k = system->k,
                          .velocity = {.a = system->k.a},
                          .pressure_embedding = input->pressure_embedding};
    if (!plan.kept || plan.kept->count == 0) {
        TRY(pressure_guide(scratch, input, &fine.pressure.a));
        if (system->convective)
            TRY(system_assemble(system, scratch, OPERATOR_DIFFUSION, &fine.velocity.a));
        TRY(choose_sites(system, &fine.sites));
    }
    return hierarchy_build_below(pool, &fine, &plan, top);
}

/* Left as zeros where it would be diagonal, as it is for condensed pressures. */
static Error *pressure_mass(Pool *pool, const PreconditionerInput *input, Matrix *mass) {
    const LinearSystem *system = input->system;
    *mass = (Matrix){0};
    if (!system->discontinuous_pressure)
        TRY(system_assemble_if_able(system, pool, OPERATOR_PRESSURE_MASS, mass));
    if (!matrix_exists(mass) || !input->pressure_embedding)
        return NULL;
    Matrix own = *mass;
    return matrix_extend(pool, &own, system->k.b.rows - own.rows, NULL, mass);
}

static Error *add_relaxation(Pool *pool, const PreconditionerInput *input, Level *top) {
    SCRATCH(scratch);
    Matrix mass;
    TRY(pressure_mass(scratch, input, &mass));
    return level_add_relaxation(
        pool, top, uzawa_setup,
        (RelaxationInput){.k = input->relaxed,
                          .pressure_mass = matrix_exists(&mass) ? &mass : NULL,
                          .settings = input->settings,
                          .dim = input->system->dim,
                          .convective = input->system->convective});
}

Error *monolithic_setup(Pool *pool, const PreconditionerInput *input,
                        Preconditioner *preconditioner) {
    Level *top;
    TRY(level_create(pool, &input->system->k, input->k, &top));
    if (top->summary.velocities + top->summary.pressures <= DIRECT_UNKNOWNS) {
        TRY(level_add_direct(pool, top, &input->system->k, !input->system->convective));
    } else {
        TRY(add_relaxation(pool, input, top));
        TRY(add_coarse_levels(pool, input, top));
    }
    *preconditioner = (Preconditioner){.apply = apply, .state = top};
    plan_strengthening(input->system, preconditioner);
    multigrid_summarize(top, preconditioner);
    return NULL;
}
