#include "solver/hierarchy.h"

#include <math.h>
#include <string.h>

/* Coarsening ends at COARSEST_NODES a field, or at up to DIRECT_NODES_MAX if the plan says so. */
enum { COARSEST_NODES = 200, DIRECT_NODES_MAX = 2000 };

static void row_magnitudes(const Matrix *m, double *magnitude) {
    int width = matrix_width(m);
#pragma omp parallel for schedule(static) if (threads_parts(matrix_entries(m)) > 1)
    for (int32_t i = 0; i < m->rows; i++) {
        double sum = 0;
        for (int64_t k = m->start[i] * width; k < m->start[i + 1] * width; k++)
            sum += fabs(m->value[k]);
        magnitude[i] = sum;
    }
}

Error *zero_cancelled_rows(const Matrix *fine, const Matrix *restriction, Matrix *coarse) {
    SCRATCH(scratch);
    double *of_fine, *expected, *found;
    NEW(scratch, of_fine, fine->rows);
    NEW_ZERO(scratch, expected, coarse->rows);
    NEW(scratch, found, coarse->rows);
    row_magnitudes(fine, of_fine);
    row_magnitudes(coarse, found);
    TRY(matrix_add_product(restriction, 1, 1, of_fine, expected));
    size_t width = matrix_width(coarse);
    for (int32_t i = 0; i < coarse->rows; i++)
        if (found[i] < 1e-10 * fabs(expected[i]))
            memset(&coarse->value[coarse->start[i] * width], 0,
                   (coarse->start[i + 1] - coarse->start[i]) * width * sizeof(double));
    return NULL;
}

Error *coarsen_divergence(Pool *pool, const Matrix *b, const Interpolation *velocity,
                          const Interpolation *pressure, Matrix *coarse) {
    if (velocity)
        TRY(matrix_triple_product(pool, &pressure->r, b, &velocity->p, coarse));
    else
        TRY(matrix_multiply(pool, &pressure->r, b, coarse));
    return zero_cancelled_rows(b, &pressure->r, coarse);
}

static int64_t nodes_of(const Field *field) {
    return halo_global_size(&field->a.columns);
}

static bool fits(const Grid *grid, int64_t nodes) {
    return nodes_of(&grid->velocity) <= nodes && nodes_of(&grid->pressure) <= nodes;
}

Error *hierarchy_coarsen(Pool *pool, const Grid *fine, const Coarsening *how, CoarseGrid *coarse) {
    Grid *grid = &coarse->grid;
    *grid = (Grid){0};
    TRY(smoothed_aggregation(pool, &fine->velocity, how, &coarse->velocity, &grid->velocity));
    TRY(smoothed_aggregation(pool, &fine->pressure, how, &coarse->pressure, &grid->pressure));
    TRY(coarsen_divergence(pool, &fine->b, &coarse->velocity, &coarse->pressure, &grid->b));
    if (!fine->velocity_mass)
        return NULL;
    grid->velocity_mass = &coarse->velocity_mass;
    return matrix_triple_product(pool, &coarse->velocity.r, fine->velocity_mass,
                                 &coarse->velocity.p, &coarse->velocity_mass);
}

/* Coarsening stalls once each connected piece has one pressure, and friction with the walls
 * outweighs the coupling between velocities, as in a porous medium. Relaxation alone solves such a
 * level. */
static bool has_stalled(const Grid *fine, const Grid *coarse) {
    return 10 * nodes_of(&coarse->pressure) > 9 * nodes_of(&fine->pressure) &&
           10 * nodes_of(&coarse->velocity) > 6 * nodes_of(&fine->velocity);
}

static Error *build_level(Pool *pool, const Grid *grid, const HierarchyPlan *plan, int depth,
                          bool stalled, Level **level);

static Error *build_below(Pool *pool, const Grid *grid, const HierarchyPlan *plan, int depth,
                          Level *level) {
    SCRATCH(scratch);
    CoarseGrid coarse;
    TRY(hierarchy_coarsen(scratch, grid, &plan->coarsening, &coarse));
    bool stalled = has_stalled(grid, &coarse.grid) || depth + 2 >= LEVELS_MAX;
    Level *coarser;
    TRY(build_level(pool, &coarse.grid, plan, depth + 1, stalled, &coarser));
    return level_link(pool, level, &coarse.velocity, &coarse.pressure, coarser);
}

static Error *build_level(Pool *pool, const Grid *grid, const HierarchyPlan *plan, int depth,
                          bool stalled, Level **level) {
    Saddle k = {.a = grid->velocity.a, .b = grid->b};
    TRY(level_create(pool, &k, grid->sliced, level));
    if (fits(grid, COARSEST_NODES) ||
        (fits(grid, DIRECT_NODES_MAX) && fits(grid, plan->coarsest_nodes)))
        return level_add_direct(pool, *level, &k);
    RelaxationInput input = {.k = &k,
                             .velocity_mass = grid->velocity_mass,
                             .settings = plan->settings,
                             .dim = plan->dim,
                             .depth = depth};
    if (depth > plan->top_depth || !plan->skip_top_relaxation)
        TRY(level_add_relaxation(pool, *level, plan->relaxation, input));
    return stalled ? NULL : build_below(pool, grid, plan, depth, *level);
}

Error *hierarchy_build(Pool *pool, const Grid *top, const HierarchyPlan *plan, Level **level) {
    return build_level(pool, top, plan, plan->top_depth, false, level);
}
