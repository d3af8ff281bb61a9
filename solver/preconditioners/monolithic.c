/* The default preconditioner: a multigrid cycle with Uzawa relaxation on the paper's hierarchy,
 * built from the system itself with a cheap strength measure and filtered smoothing.
 *
 * Below a condensed system lies the hierarchy of the unsplit mesh, with its continuous pressures.
 */
#include "solver/diagonals.h"
#include "solver/hierarchy.h"
#include "solver/inner/gram.h"
#include "sparse/matrix_combine.h"

/* A system this small is solved directly. */
enum { DIRECT_UNKNOWNS = 400 };

/* Each level loses a little, and a second visit to the coarser ones makes up for that. At this
 * depth it costs next to nothing; further down, visits would multiply faster than the levels
 * shrink. Stretched cells coarsen slowly, and need it on the level above too. */
enum { REVISITING_DEPTH = 2 };

/* The coarse velocities are stiffer than the fine ones, so they come out too small, and the coarse
 * pressures too large: most of all in a boundary layer. */
static const float VELOCITY_SHARE = 1.1F, PRESSURE_SHARE = 0.9F, CAUTIOUS_PRESSURE_SHARE = 0.8F;

/* The steps that a digit of the residual should take at most. The slow modes of slip and stress
 * are seldom the fault of the relaxation. */
static const double PLAIN_STEPS_PER_DIGIT = 2, COUPLED_STEPS_PER_DIGIT = 2.5,
                    VARYING_STEPS_PER_DIGIT = 3.5;

/* Beyond this contrast in viscosity, rotations save more time than they cost. How sharply it
 * changes does not matter: on a coarse enough level, any rim is a jump. A solver that keeps its
 * transfers is set up again every few iterations, so there they cost more. */
static const double ROTATIONS_CONTRAST = 50, ROTATIONS_CONTRAST_IF_KEPT = 1000;

/* The last levels with rotations are dense, and their aggregates join bodies that move apart. So a
 * level of up to this many nodes is solved directly, if the finest has that many times more. */
enum { DIRECT_NODES_WITH_ROTATIONS = 1000, FINE_NODES_PER_DIRECT = 30 };

static void apply(void *state, float *r, float *z) {
    multigrid_cycle(state, r, z);
}

static void relax_more(void *state) {
    for (Level *level = state; level; level = level->coarser)
        level->repeats++;
}

static void revisit_from(Level *top, int depth) {
    Level *level = top;
    for (int above = 0; above < depth && level; above++)
        level = level->coarser;
    if (level && level->coarser)
        level->revisits = 1;
}

static void strengthen(void *state) {
    Level *top = state;
    relax_more(top);
    top->pressure_share = CAUTIOUS_PRESSURE_SHARE;
    revisit_from(top, REVISITING_DEPTH - 1);
}

/* More relaxation does not help where convection dominates. Nor can single precision give a second
 * visit the residual of a stiff inclusion that the first has moved. */
static void plan_cycle(const LinearSystem *system, Level *top, Preconditioner *preconditioner) {
    if (system->convective)
        return;
    if (system->viscosity_varies) {
        preconditioner->strengthen = relax_more;
        preconditioner->steps_per_digit = VARYING_STEPS_PER_DIGIT;
        return;
    }
    top->velocity_share = VELOCITY_SHARE;
    top->pressure_share = PRESSURE_SHARE;
    revisit_from(top, REVISITING_DEPTH);
    preconditioner->strengthen = strengthen;
    const bool coupled_by_walls = system_traits(system).coupled && !system->discontinuous_pressure;
    preconditioner->steps_per_digit =
        coupled_by_walls ? COUPLED_STEPS_PER_DIGIT : PLAIN_STEPS_PER_DIGIT;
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

/* Upwinding needs a scalar `a` on each level, so convective systems go without. */
static void plan_rotations(const LinearSystem *system, Sites *sites, HierarchyPlan *plan) {
    const double bar = plan->kept ? ROTATIONS_CONTRAST_IF_KEPT : ROTATIONS_CONTRAST;
    if (system->viscosity_contrast <= bar || !system->positions || system->convective)
        return;
    *sites = (Sites){system->dim, .position = system->positions};
    const int64_t affordable = halo_global_size(&system->k.a.columns) / FINE_NODES_PER_DIRECT;
    plan->coarsest_nodes =
        affordable < DIRECT_NODES_WITH_ROTATIONS ? affordable : DIRECT_NODES_WITH_ROTATIONS;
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
        plan_rotations(system, &fine.sites, &plan);
        TRY(pressure_guide(scratch, input, &fine.pressure.a));
        if (system->convective)
            TRY(system_assemble(system, scratch, OPERATOR_DIFFUSION, &fine.velocity.a));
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
    plan_cycle(input->system, top, preconditioner);
    multigrid_summarize(top, preconditioner);
    return NULL;
}
