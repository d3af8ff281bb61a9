/* Coarsens level by level, and gives each level its relaxation or the direct solver. */
#include "solver/hierarchy.h"

#include "solver/coarsening/void_rows.h"
#include "solver/upwind.h"
#include "sparse/matrix_combine.h"

/* Coarsening ends at COARSEST_NODES a field, or at up to DIRECT_NODES_MAX if the plan says so. */
enum { COARSEST_NODES = 200, DIRECT_NODES_MAX = 2000 };

/* R m P, if there is an `m`. */
static Error *project(Pool *pool, const Interpolation *by, const Matrix *m, Matrix *coarse) {
    return matrix_exists(m) ? matrix_triple_product(pool, &by->r, m, &by->p, coarse) : NULL;
}

/* Through a prolongation of d x d blocks, all of A ends up coupled. */
static Error *project_blocks(Pool *pool, const Interpolation *by, const Saddle *fine,
                             Saddle *coarse) {
    SCRATCH(scratch);
    Matrix whole;
    TRY(matrix_sum(scratch, &fine->a, &fine->coupling, NULL, &whole));
    TRY(project(pool, by, &whole, &coarse->coupling));
    return matrix_split_diagonal(pool, &coarse->coupling, &coarse->a);
}

static Error *project_momentum(Pool *pool, const LevelMatrices *fine, CoarseLevel *coarse) {
    const Interpolation *u = &coarse->transfer.velocity;
    LevelMatrices *made = &coarse->matrices;
    if (matrix_width(&u->p) > 1)
        return project_blocks(pool, u, &fine->k, &made->k);
    if (fine->velocity.a.value == fine->k.a.value && matrix_exists(&made->velocity.a))
        made->k.a = made->velocity.a;
    else
        TRY(matrix_triple_product(pool, &u->r, &fine->k.a, &u->p, &made->k.a));
    return project(pool, u, &fine->k.coupling, &made->k.coupling);
}

/* With the transfer set, and the coarse guides if there are any. */
static Error *project_matrices(Pool *pool, const LevelMatrices *fine, CoarseLevel *coarse) {
    const Interpolation *u = &coarse->transfer.velocity, *p = &coarse->transfer.pressure;
    LevelMatrices *made = &coarse->matrices;
    TRY(project_momentum(pool, fine, coarse));
    TRY(matrix_triple_product(pool, &p->r, &fine->k.b, &u->p, &made->k.b));
    TRY(zero_void_rows(&fine->k.b, &p->r, &made->k.b));
    TRY(project(pool, p, &fine->k.c, &made->k.c));
    if (!fine->velocity_mass)
        return NULL;
    made->velocity_mass = &coarse->velocity_mass;
    return project(pool, u, fine->velocity_mass, &coarse->velocity_mass);
}

Error *hierarchy_coarsen(Pool *pool, const LevelMatrices *fine, const Coarsening *how,
                         CoarseLevel *coarse) {
    *coarse = (CoarseLevel){0};
    Transfer *transfer = &coarse->transfer;
    LevelMatrices *made = &coarse->matrices;
    TRY(smoothed_aggregation(pool, &fine->velocity, how, &transfer->velocity, &made->velocity));
    TRY(smoothed_aggregation(pool, &fine->pressure, how, &transfer->pressure, &made->pressure));
    if (fine->sites.position)
        TRY(rotations_add(pool, fine->sites, &made->velocity, &transfer->velocity, &made->sites));
    if (fine->pressure_embedding)
        TRY(interpolation_continue(pool, fine->pressure_embedding, &transfer->pressure));
    return project_matrices(pool, fine, coarse);
}

static Error *coarsen_or_reuse(Pool *pool, const LevelMatrices *fine, const HierarchyPlan *plan,
                               int depth, CoarseLevel *coarse) {
    KeptTransfers *kept = plan->kept;
    if (kept && depth < kept->count) {
        *coarse = (CoarseLevel){.transfer = kept->below[depth]};
        return project_matrices(pool, fine, coarse);
    }
    TRY(hierarchy_coarsen(pool, fine, &plan->coarsening, coarse));
    return kept ? kept_transfers_append(kept, &coarse->transfer) : NULL;
}

/* Over all ranks. */
typedef struct {
    int64_t velocity, pressure;
} Nodes;

static Nodes nodes_of(const Level *level) {
    return (Nodes){level->summary.velocities / level->k->components, level->summary.pressures};
}

static bool is_coarsest(Nodes nodes, const HierarchyPlan *plan) {
    int64_t larger = nodes.velocity > nodes.pressure ? nodes.velocity : nodes.pressure;
    return larger <= COARSEST_NODES ||
           (larger <= DIRECT_NODES_MAX && larger <= plan->coarsest_nodes);
}

/* Coarsening stalls once each connected piece has one pressure, and friction with the walls
 * outweighs the coupling between velocities, as in a porous medium. Relaxation alone solves such a
 * level. */
static bool has_stalled(Nodes fine, Nodes coarse) {
    static const double PRESSURES_LEFT = 0.9, VELOCITIES_LEFT = 0.6;
    return (double)coarse.pressure > PRESSURES_LEFT * (double)fine.pressure &&
           (double)coarse.velocity > VELOCITIES_LEFT * (double)fine.velocity;
}

/* The level alone, with its relaxation or the direct solver. */
static Error *make_level(Pool *pool, const LevelMatrices *matrices, const HierarchyPlan *plan,
                         int depth, Level **level) {
    SCRATCH(scratch);
    Saddle k = matrices->k;
    if (plan->convective)
        TRY(upwind(scratch, &matrices->k.a, &k.a));
    TRY(level_create(pool, &k, matrices->sliced, level));
    if (is_coarsest(nodes_of(*level), plan))
        return level_add_direct(pool, *level, &k, !plan->convective);
    if (depth == plan->top_depth && plan->skip_top_relaxation)
        return NULL;
    return level_add_relaxation(pool, *level, plan->relaxation,
                                (RelaxationInput){.k = &k,
                                                  .velocity_mass = matrices->velocity_mass,
                                                  .settings = plan->settings,
                                                  .dim = plan->dim,
                                                  .depth = depth,
                                                  .convective = plan->convective});
}

static Error *build_below(Pool *pool, const LevelMatrices *fine, const HierarchyPlan *plan,
                          int depth, Level *level) {
    SCRATCH(scratch);
    CoarseLevel coarse;
    Level *coarser;
    TRY(coarsen_or_reuse(scratch, fine, plan, depth, &coarse));
    TRY(make_level(pool, &coarse.matrices, plan, depth + 1, &coarser));
    if (!coarser->direct && depth + 2 < LEVELS_MAX &&
        !has_stalled(nodes_of(level), nodes_of(coarser)))
        TRY(build_below(pool, &coarse.matrices, plan, depth + 1, coarser));
    return level_link(pool, level, &coarse.transfer.velocity, &coarse.transfer.pressure, coarser);
}

Error *hierarchy_build_below(Pool *pool, const LevelMatrices *top, const HierarchyPlan *plan,
                             Level *level) {
    HierarchyPlan followed = *plan;
    if (plan->kept && plan->kept->count > 0)
        followed.coarsest_nodes = plan->kept->coarsest_nodes;
    else if (plan->kept)
        plan->kept->coarsest_nodes = plan->coarsest_nodes;
    return build_below(pool, top, &followed, plan->top_depth, level);
}

Error *hierarchy_build(Pool *pool, const LevelMatrices *top, const HierarchyPlan *plan,
                       Level **level) {
    TRY(make_level(pool, top, plan, plan->top_depth, level));
    return (*level)->direct ? NULL : hierarchy_build_below(pool, top, plan, *level);
}
